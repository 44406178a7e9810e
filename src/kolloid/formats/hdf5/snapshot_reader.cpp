#include "kolloid/formats/hdf5/snapshot_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>

#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/formats/hdf5/reader.hpp"

namespace kolloid::detail {
namespace {

/// Bounds the memory that a header can ask for.
constexpr std::int64_t max_particles_read = 50'000'000;

struct FieldName {
  const char* dataset;
  int components;
};
constexpr FieldName density{"/fluid/density", 1};
constexpr FieldName phase{"/fluid/phase", 1};
constexpr FieldName velocity{"/fluid/velocity", 3};
constexpr FieldName solid{"/fluid/solid", 1};

/// The index of the first value that is not finite.
template <class T>
std::optional<std::int64_t> find_not_finite(const std::vector<T>& values) {
  const auto found =
      std::find_if(values.begin(), values.end(), [](T value) { return !std::isfinite(value); });
  if (found == values.end()) return std::nullopt;
  return found - values.begin();
}

template <class T>
std::vector<T> read_field(const Hdf5Reader& file, const FieldName& field, const Box& part) {
  if (!file.has(field.dataset)) return {};
  auto values = file.read<T>(field.dataset, Slab::of_box(part, field.components));
  if (const auto index = find_not_finite(values)) {
    const std::int64_t site = *index / field.components;
    const std::int64_t row = site / part.extent(0);
    file.fail(fmt::format("{} is not finite at x = {}, y = {}, z = {}", field.dataset,
                          part.low[0] + site % part.extent(0), part.low[1] + row % part.extent(1),
                          part.low[2] + row / part.extent(1)));
  }
  return values;
}

}  // namespace

SnapshotReader::SnapshotReader(const std::filesystem::path& file)
    : file_(std::make_shared<Hdf5Reader>(
          file, "Use a whole snapshot, or a file laid out like one (see docs/output.md).")) {
  const auto version = file_->attribute<std::int64_t>("/", "format_version");
  if (version > snapshot_format_version) {
    file_->fail(fmt::format("its format version is {}, and this Kolloid reads up to {}", *version,
                            snapshot_format_version));
  }
  if (file_->has("/state")) file_->fail("it is a checkpoint, which --from and --restart read");
}

bool SnapshotReader::has(const char* dataset) const { return file_->has(dataset); }

std::optional<PlaneOffset> SnapshotReader::plane_offset() const {
  const auto axis = file_->attribute<std::int64_t>("/", "shear_axis");
  const auto offset = file_->attribute<double>("/", "shear_offset");
  if (!axis || !offset) return std::nullopt;
  if ((*axis != 1 && *axis != 2) || !std::isfinite(*offset))
    file_->fail("shear_axis must be 1 or 2, and shear_offset finite");
  return PlaneOffset{static_cast<int>(*axis), *offset};
}

Index SnapshotReader::size() const {
  std::optional<Index> sides;
  for (const FieldName& field : {density, phase, velocity, solid}) {
    if (!has(field.dataset)) continue;
    if (!sides) {
      const Extents found = file_->extents(field.dataset);
      const auto impossible = [](hsize_t side) {
        return side == 0 || side > hsize_t{std::numeric_limits<int>::max()};
      };
      if (found.size() < 3 || std::any_of(found.begin(), found.end(), impossible)) {
        file_->fail(fmt::format("{} is not an array over (nz, ny, nx)", field.dataset));
      }
      sides = {static_cast<int>(found[2]), static_cast<int>(found[1]), static_cast<int>(found[0])};
    }
    file_->require_extents(field.dataset, field_extents(*sides, field.components));
  }
  if (!sides) file_->fail("it has none of /fluid/density, /fluid/phase and /fluid/velocity");
  return *sides;
}

Fields SnapshotReader::fields(const Box& part) const {
  const Index sides = size();
  for (int axis = 0; axis < 3 && !part.empty(); ++axis) {
    if (part.low[axis] < 0 || part.high[axis] > sides[axis]) {
      file_->fail(fmt::format("its box of {} x {} x {} sites does not cover the domain", sides[0],
                              sides[1], sides[2]));
    }
  }
  return {read_field<double>(*file_, density, part), read_field<double>(*file_, phase, part),
          read_field<double>(*file_, velocity, part),
          read_field<std::uint8_t>(*file_, solid, part)};
}

Fields SnapshotReader::colours(const Box& part) const {
  return {{},
          read_field<double>(*file_, phase, part),
          {},
          read_field<std::uint8_t>(*file_, solid, part)};
}

std::int64_t SnapshotReader::particle_count() const {
  if (!has("/particles")) return 0;
  const std::string positions = "/particles/position";
  const Extents found = file_->extents(positions);
  if (found.size() != 2 || found[1] != 3) file_->fail(positions + " is not an array of (n, 3)");
  if (found[0] > 0 && !file_->is_stored(positions)) file_->fail(positions + " was never written");
  return static_cast<std::int64_t>(std::min<hsize_t>(found[0], INT64_MAX));
}

std::optional<std::int64_t> SnapshotReader::contact_count() const {
  if (!has("/contacts/ids")) return std::nullopt;
  const Extents sides = file_->extents("/contacts/ids");
  if (sides.size() != 2) file_->fail("/contacts/ids is not a table");
  return static_cast<std::int64_t>(sides[0]);
}

std::vector<Particle> SnapshotReader::particles() const {
  const std::int64_t count = particle_count();
  if (count > max_particles_read) {
    file_->fail(fmt::format("it has {} particles, and the limit is {}", count, max_particles_read));
  }
  std::vector<Particle> all(count);
  for (std::int64_t row = 0; row < count; ++row) all[row].id = row;
  for_each_snapshot_column([&](const auto& column) {
    using Value = typename std::decay_t<decltype(column)>::Value;
    const std::string dataset = column.dataset();
    if (!file_->has(dataset)) return;
    file_->require_extents(dataset, table_extents(count, column.components));
    const auto values = file_->read<Value>(dataset, Slab::of_rows(0, count, column.components));
    if (const auto index = find_not_finite(values)) {
      file_->fail(fmt::format("{} is not finite in row {}", dataset, *index / column.components));
    }
    column.unpack(values, all);
  });
  if (!has("/particles/semi_axes")) {
    for (Particle& one : all) one.semi_axes = {one.radius, one.radius, one.radius};
  }
  return all;
}

}  // namespace kolloid::detail
