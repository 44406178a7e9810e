#pragma once

// What the tests of particle files share.

#include <fmt/format.h>

#include "kolloid/case/reader.hpp"
#include "kolloid/formats/input/particle_file.hpp"
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {

using Spheres = std::vector<ListedParticle>;

inline constexpr Index size{32, 32, 32};

/// For a group with these further keys.
inline detail::ParticleRequest asking(const std::string& keys, const Index& domain = size) {
  const std::string text =
      "domain: {size: [1, 1, 1]}\nfluid: {model: colour_gradient}\nrun: {steps: 0}\n"
      "particles: [{file: f, " +
      keys + "}]";
  return {domain, detail::read_values(detail::parse_yaml(text, "case"), {}).particles.at(0)};
}

inline Spheres parse(const std::string& text, const std::string& keys = "") {
  return detail::parse_particles(text, "f", asking(keys));
}

inline std::string data_file(const std::string& sections, const std::string& more = "") {
  return "LAMMPS data file via write_data, version 2 Aug 2023\n\n2 atoms\n1 atom types\n\n"
         "-1 31 xlo xhi\n0 32 ylo yhi\n2 34 zlo zhi\n" +
         more + "\nMasses\n\n1 1\n\n" + sections;
}

inline std::string dump(const std::string& columns, int count,
                        const std::string& bounds = "0 32\n0 32\n0 32\n") {
  return fmt::format(
      "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS pp pp pp\n{}ITEM: ATOMS {}\n",
      count, bounds, columns);
}

}  // namespace kolloid::reader_tests
