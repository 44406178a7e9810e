#include "kolloid/output/snapshot_writer.hpp"

#include <numeric>

#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"
#include "kolloid/formats/hdf5/writer.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/output/particle_order.hpp"

namespace kolloid::detail {
namespace {

template <class Real>
void write_fields(Hdf5Writer& file, const Engine& engine, const Case& settings) {
  const Index& size = settings.domain.size;
  const bool two_fluids = settings.fluid.two_fluids();
  file.create<Real>("/fluid/density", field_extents(size));
  if (two_fluids) file.create<Real>("/fluid/phase", field_extents(size));
  file.create<Real>("/fluid/velocity", field_extents(size, 3));
  file.create<std::uint8_t>("/fluid/solid", field_extents(size));

  for (const Box& piece : engine.pieces()) {
    Fields fields;
    all_or_none(engine.communicator(), [&] {
      if (!piece.empty()) fields = engine.fields(piece);
    });
    // HDF5 gives up collective writing if it has to convert, so the rounding is done here.
    const auto write = [&](const char* dataset, const std::vector<double>& values, int components) {
      std::vector<Real> rounded;
      all_or_none(engine.communicator(), [&] { rounded.assign(values.begin(), values.end()); });
      file.write(dataset, Slab::of_box(piece, components), rounded);
    };
    write("/fluid/density", fields.density, 1);
    if (two_fluids) write("/fluid/phase", fields.phase, 1);
    write("/fluid/velocity", fields.velocity, 3);
    file.write("/fluid/solid", Slab::of_box(piece), fields.solid);
  }
}

void write_particles(Hdf5Writer& file, const ParticleRows& rows, const Index& size) {
  std::vector<Particle> particles;
  particles.reserve(rows.records.size());
  for (const ParticleRecord& record : rows.records) particles.push_back(to_particle(record, size));
  const auto count = static_cast<std::int64_t>(particles.size());

  for_each_snapshot_column([&](const auto& column) {
    using Value = typename std::decay_t<decltype(column)>::Value;
    file.create<Value>(column.dataset(), table_extents(rows.total, column.components));
    file.write(column.dataset(), Slab::of_rows(rows.first, count, column.components),
               column.pack(particles));
  });

  // XDMF needs the number of each row, and ids have holes.
  std::vector<std::int64_t> vertices(count);
  std::iota(vertices.begin(), vertices.end(), rows.first);
  file.create<std::int64_t>("/particles/vertex", table_extents(rows.total));
  file.write("/particles/vertex", Slab::of_rows(rows.first, count), vertices);
}

}  // namespace

std::int64_t write_snapshot(const Engine& engine, const Case& settings,
                            const std::filesystem::path& file) {
  const bool single = settings.precision == Precision::single_precision;
  const ParticleRows rows = order_by_id(engine.particles(), engine.communicator());
  const std::uint64_t site_bytes = (settings.fluid.two_fluids() ? 5 : 4) * (single ? 4 : 8) + 1;
  const std::uint64_t bytes = element_count(field_extents(settings.domain.size)) * site_bytes +
                              rows.total * (sizeof(Particle) + sizeof(std::int64_t));

  Hdf5Writer writer(file, engine.communicator(), bytes);
  writer.set_attribute<std::int64_t>("/", "step", engine.current_step());
  writer.set_attribute<std::int64_t>("/", "format_version", snapshot_format_version);
  (single ? write_fields<float> : write_fields<double>)(writer, engine, settings);
  if (!settings.particles.empty()) write_particles(writer, rows, settings.domain.size);
  writer.commit();
  return rows.total;
}

}  // namespace kolloid::detail
