// A libFuzzer target for the readers; docs/development.md says how to build and run it. The first
// byte of an input picks the reader: y a case, s an override, p particles, m magnets under
// `columns`, l LBcuda, v voxels, u a potential, t a surface. Anything but an InputError is a fault,
// and so is an accepted case that does not read back.

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "kolloid/case/case_file.hpp"
#include "kolloid/case/check/survey.hpp"
#include "kolloid/case/lbcuda/convert.hpp"
#include "kolloid/case/restart.hpp"
#include "kolloid/case/writer.hpp"
#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/formats/input/closed_surface.hpp"
#include "kolloid/formats/input/particle_file.hpp"
#include "kolloid/formats/input/potential_file.hpp"
#include "kolloid/formats/input/scan.hpp"
#include "kolloid/formats/text.hpp"

namespace {

namespace fs = std::filesystem;
using namespace kolloid;
using namespace kolloid::detail;

constexpr Index size{12, 10, 8};

class Scratch {
 public:
  Scratch() {
    std::string name = (fs::temp_directory_path() / "kolloid-fuzz-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) std::abort();
    folder_ = name;
    write("input.xyz", "2\nread list\nC 1 2 3\nC 9 9 7\n");
    write("rock.raw", std::string(900, '\0') + std::string(60, '\1'));
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { fs::remove_all(folder_); }

  fs::path write(const char* name, const std::string& bytes) const {
    fs::remove(folder_ / name);
    std::ofstream(folder_ / name, std::ios::binary) << bytes;
    return folder_ / name;
  }

 private:
  fs::path folder_;
};

const Scratch scratch;

/// Keeps the fuzzer to the files in its own folder.
bool names_other_files(const YamlNode& node) {
  bool found = node.key == "file" && node.text != "input.xyz" && node.text != "rock.raw";
  for (const YamlNode& child : node.children) found = found || names_other_files(child);
  return found;
}

Case read_accepted(const std::string& text) {
  try {
    return read_case(scratch.write("again.yaml", text));
  } catch (const InputError& error) {
    throw std::logic_error(std::string("its own output is refused: ") + error.what());
  }
}

void try_case(const std::string& bytes, const std::vector<std::string>& overrides) {
  YamlNode tree = parse_yaml(decode_text(bytes, "case"), "case");
  apply_overrides(tree, overrides);
  if (names_other_files(tree)) return;
  const Case settings = read_case(scratch.write("case.yaml", bytes), overrides);
  const std::string text = case_to_yaml(settings);
  if (case_to_yaml(read_accepted(text)) != text) throw std::logic_error("it reads back changed");
  compared_keys(settings);
  case_warnings(settings, survey_case(settings));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t length) {
  if (length == 0) return 0;
  const std::string bytes(data + 1, data + length);
  try {
    if (data[0] == 'y') try_case(bytes, {});
    if (data[0] == 's') {
      try_case(
          "domain: {size: [12, 10, 8]}\nfluid: {model: colour_gradient}\nrun: {steps: 1}\n"
          "units: {spacing: 1, time_step: 1, density: 1}\nparticles: [{radius: 2, count: 1}]\n",
          {bytes});
    }
    if (data[0] == 'p') parse_particles(decode_text(bytes, "spheres"), "spheres", {size});
    if (data[0] == 'm') {
      ParticleRequest magnets{size};
      magnets.group.dipole = {1, 0, 0};
      magnets.group.columns.emplace().orientation = {"c_q[1]", "c_q[2]", "c_q[3]", "c_q[4]"};
      parse_particles(decode_text(bytes, "magnets"), "magnets", magnets);
    }
    if (data[0] == 'l') read_accepted(convert_lbcuda(scratch.write("input.dat", bytes), 24));
    if (data[0] == 'u') parse_potential(decode_text(bytes, "potential"), "potential", 8);
    if (data[0] == 't') {
      static_cast<void>(
          ClosedSurface(parse_stl(bytes, "surface"), 1, {}, "surface").inside({{1, 2, 3}, size}));
    }
    if (data[0] == 'v') {
      const Scan scan = open_scan(scratch.write("stack", bytes), [&] { return size; });
      if (scan.size == size) static_cast<void>(scan.values({{1, 2, 3}, size}));
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
