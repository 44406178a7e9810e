#include "kolloid/case/input_files.hpp"

#include <fmt/format.h>

#include <cmath>

#include "kolloid/case/geometry_file.hpp"
#include "kolloid/case/scanned_phase.hpp"
#include "kolloid/case/value.hpp"
#include "kolloid/core/imposed_shear.hpp"
#include "kolloid/formats/hdf5/reader.hpp"
#include "kolloid/formats/input/particle_file.hpp"
#include "kolloid/formats/input/potential_file.hpp"
#include "kolloid/formats/input/snapshot.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

/// Settles where the sliding planes start, from the files that were written between such planes.
class Offsets {
 public:
  explicit Offsets(Domain& domain) : domain_(domain) {
    const int axis = sliding_axis(domain);
    is_chosen_ = axis >= 0 && domain.boundaries[axis][1].offset;
  }

  void take(const std::string& file, const PlaneOffset& found) {
    auto& faces = domain_.boundaries[found.axis];
    if (faces[1].type == Face::Type::lees_edwards) {
      if (is_chosen_ || found.offset == faces[1].offset.value_or(0)) return;
      if (faces[1].offset) {
        throw InputError(fmt::format(
            "{} was written at a shear offset of {}, and another input at {}; start from one step "
            "of one run, or give the faces an `offset`",
            file, found.offset, *faces[1].offset));
      }
      faces[0].offset = faces[1].offset = found.offset;
    } else if (domain_.periodic(found.axis) &&
               std::abs(std::remainder(found.offset, domain_.size[0])) > 1e-6) {
      throw InputError(
          fmt::format("{} has a tilted box, whose faces along {} are an offset of {:.6g} apart, so "
                      "a plain periodic box would cut what crosses them; set domain.boundaries.{} "
                      "to {{type: lees_edwards}}, which needs no velocity",
                      file, axis_names[found.axis], found.offset, axis_names[found.axis]));
    }
  }

 private:
  Domain& domain_;
  bool is_chosen_;  ///< by the case
};

bool is_scan(const std::filesystem::path& file) {
  return std::filesystem::is_directory(file) ||
         (!is_hdf5(file) &&
          is_among(lower_case(file.extension().string()), ".tif .tiff .npy .raw"));
}

void open_particle_file(Case& settings, std::size_t n, Offsets& offsets) {
  ParticleGroup& group = settings.particles[n];
  const std::string key = fmt::format("particles.{}.", n);
  const auto take_offset = [&](const PlaneOffset& found) { offsets.take(group.file, found); };
  group.list = blame(key + "file", [&] {
    return read_particle_file(group.file, {settings.domain.size, group.scale, group.ignore,
                                           group.radius != 0, take_offset});
  });
  const auto wanted = static_cast<std::size_t>(group.count.value_or(group.list.size()));
  if (group.count && (wanted < 1 || wanted > group.list.size())) {
    throw InputError(key + "count",
                     fmt::format("must be from 1 to {}, the number of spheres in {}, but is {}",
                                 group.list.size(), group.file, wanted));
  }
  group.list.resize(wanted);
  group.count.reset();
}

}  // namespace

void open_potential(Case& settings, std::size_t pair) {
  PairPotential& potential = settings.interactions.pairs[pair];
  potential.table = blame(fmt::format("interactions.pairs.{}.file", pair), [&] {
    return parse_potential(read_text(potential.file, max_potential_file_bytes), potential.file);
  });
}

void open_particle_file(Case& settings, std::size_t group) {
  Offsets offsets(settings.domain);
  open_particle_file(settings, group, offsets);
}

void open_files(Case& settings) {
  Domain& domain = settings.domain;
  Offsets offsets(domain);
  if (domain.geometry && !domain.geometry->file.empty() && domain.geometry->file != array_name) {
    blame("domain.geometry.file", [&] { open_geometry(domain); });
  }
  if (InitialState& initial = settings.fluid.initial; !initial.file.empty()) {
    blame("fluid.initial.file", [&] {
      if (initial.red) {
        initial.fields = open_scanned_phase(domain, settings.fluid);
        return;
      }
      if (is_scan(initial.file)) {
        throw InputError(
            "fluid.initial.file",
            "a scan needs `red` beside it, to say which voxels are red, as in `red: {above: 128}`");
      }
      initial.fields = open_fields(initial.file, domain.size, settings.fluid);
      if (const auto found = SnapshotReader(initial.file).plane_offset())
        offsets.take(initial.file, *found);
    });
  }
  for (std::size_t n = 0; n < settings.interactions.pairs.size(); ++n) {
    if (!settings.interactions.pairs[n].file.empty()) open_potential(settings, n);
  }
  std::size_t listed = 0;
  for (std::size_t n = 0; n < settings.particles.size(); ++n) {
    listed += settings.particles[n].list.size();
    if (listed > case_limits::listed_spheres) {
      throw InputError(fmt::format("particles.{}.list", n),
                       fmt::format("the limit is {} spheres in all lists; put them in a `file`",
                                   case_limits::listed_spheres));
    }
    if (!settings.particles[n].file.empty()) open_particle_file(settings, n, offsets);
  }
}

}  // namespace kolloid::detail
