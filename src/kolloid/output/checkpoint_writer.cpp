#include "kolloid/output/checkpoint_writer.hpp"

#include "kolloid/core/error.hpp"
#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/formats/hdf5/writer.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/output/checkpoint_format.hpp"
#include "kolloid/output/checkpoint_reader.hpp"
#include "kolloid/output/rows_by_id.hpp"

namespace kolloid::detail {
namespace {

void seal(Hdf5Writer& file, const std::string& dataset, std::uint64_t share,
          MPI_Comm communicator) {
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &share, 1, MPI_UINT64_T, MPI_SUM, communicator),
            "MPI_Allreduce");
  file.set_attribute(dataset, "checksum", share);
}

template <class T>
void write_table(Hdf5Writer& file, const std::string& dataset, const std::vector<T>& values,
                 std::int64_t first, std::int64_t total, int components, MPI_Comm communicator) {
  file.create<T>(dataset, table_extents(total, components));
  file.write(dataset, Slab::of_rows(first, values.size() / components, components), values);
  seal(file, dataset, checksum(values.data(), values.size(), first * components), communicator);
}

template <class Real>
void write_state(Hdf5Writer& file, const Engine& engine, const Case& settings) {
  const Index& size = settings.domain.size;
  const std::vector<Box> pieces = engine.pieces();
  std::vector<Real> values;
  for (const FieldArray& array : list_state(contents_of(settings))) {
    const std::string dataset = state_dataset(array);
    file.create<Real>(dataset, field_extents(size));
    std::uint64_t share = 0;
    for (const Box& piece : pieces) {
      all_or_none(engine.communicator(), [&] {
        values.clear();
        if (piece.empty()) return;
        const std::vector<double> exact = engine.state(array.fields[0], piece);
        values.assign(exact.begin(), exact.end());
        share += box_checksum(values, piece, size);
      });
      file.write(dataset, Slab::of_box(piece), values);
    }
    seal(file, dataset, share, engine.communicator());
  }
}

std::vector<std::uint8_t> encode(const CaseKeys& keys) {
  std::string text;
  for (const auto& [key, value] : keys) {
    text.append(key).append(1, case_separator).append(value).append(1, case_separator);
  }
  return {text.begin(), text.end()};
}

}  // namespace

void write_checkpoint(const Engine& engine, const Case& settings, const CaseKeys& keys,
                      const Statistics& statistics, const std::filesystem::path& file) {
  MPI_Comm communicator = engine.communicator();
  const bool single = settings.precision == Precision::single_precision;
  const RowsById<Body> rows = order_by_id(engine.particles(), communicator);
  const RowsById<History> histories = order_by_id(engine.histories(), communicator);
  const PopulationSums sums = engine.population_sums();
  const auto text = encode(rank_in(communicator) == 0 ? keys : CaseKeys{});
  auto text_length = static_cast<std::int64_t>(text.size());
  check_mpi(MPI_Bcast(&text_length, 1, MPI_INT64_T, 0, communicator), "MPI_Bcast");
  const std::uint64_t site_bytes =
      std::uint64_t{single ? 4U : 8U} * list_state(contents_of(settings)).size();
  const std::uint64_t bytes = element_count(field_extents(settings.domain.size)) * site_bytes +
                              rows.total * sizeof(Body) + histories.total * sizeof(History) +
                              text_length;

  Hdf5Writer writer(file, communicator, bytes);
  writer.set_attribute<std::int64_t>("/", "format_version", checkpoint_format_version);
  writer.set_attribute<std::int64_t>("/", "step", engine.current_step());
  writer.set_attribute<std::int64_t>("/", "particles_removed",
                                     statistics.particles_removed.value_or(0));
  write_table(writer, "/case", text, 0, text_length, 1, communicator);
  const auto write_columns_of = [&](const auto& table) {
    return [&](const auto& column) {
      write_table(writer, column.dataset(), column.pack(table.own), table.first, table.total,
                  column.components, communicator);
    };
  };
  for_each_checkpoint_column(checkpoint_format_version, write_columns_of(rows));
  if (has_histories(settings)) for_each_history_column(write_columns_of(histories));
  for_each_sum(checkpoint_format_version, sums, [&](const char* dataset, auto words) {
    const auto total = static_cast<std::int64_t>(words.size());
    if (rank_in(communicator) != 0) words.clear();
    write_table(writer, dataset, words, 0, total, 1, communicator);
  });
  (single ? write_state<float> : write_state<double>)(writer, engine, settings);

  const std::filesystem::path written = writer.close();
  try {
    verify_checkpoint(written, settings, communicator);
  } catch (const InputError&) {
    throw std::runtime_error("cannot write " + file.string() +
                             ": it did not read back as written. Check the disk and your quota.");
  }
  writer.commit();
}

}  // namespace kolloid::detail
