#include "kolloid/output/checkpoint_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <sstream>
#include <unordered_set>

#include "kolloid/core/error.hpp"
#include "kolloid/core/slabs.hpp"
#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/formats/hdf5/reader.hpp"
#include "kolloid/formats/on_root.hpp"
#include "kolloid/output/checkpoint_format.hpp"

namespace kolloid::detail {
namespace {

constexpr const char* cure =
    "The checkpoint is damaged: restore a copy, or start a new run from the last snapshot "
    "(fluid.initial.file) in another folder.";

/// Rows of a table that are read at once.
constexpr std::int64_t block_rows = 1 << 16;

template <class T>
T required(const Hdf5Reader& file, const std::string& object, const char* name) {
  const auto value = file.attribute<T>(object, name);
  if (!value) file.fail(fmt::format("the attribute {} of {} is missing", name, object));
  return *value;
}

std::int64_t row_count(const Hdf5Reader& file, const std::string& dataset) {
  const Extents sides = file.extents(dataset);
  if (sides.size() != 1 || (sides[0] > 0 && !file.is_stored(dataset))) {
    file.fail(dataset + " is not a stored list");
  }
  return static_cast<std::int64_t>(sides[0]);
}

void require_checksum(const Hdf5Reader& file, const std::string& dataset, std::uint64_t sum) {
  if (sum != required<std::uint64_t>(file, dataset, "checksum")) {
    file.fail(dataset + " does not match its checksum");
  }
}

/// Checks datasets, of which the ranks take contiguous blocks in turn.
class Verifier {
 public:
  Verifier(const Hdf5Reader& file, MPI_Comm communicator)
      : file_(file), rank_(rank_in(communicator)), ranks_(size_of(communicator)) {}

  template <class T>
  void add_table(const std::string& dataset, std::int64_t rows, int components) {
    begin(dataset, table_extents(rows, components));
    for (std::int64_t first = 0; first < rows; first += block_rows) {
      add_block<T>(Slab::of_rows(first, std::min(block_rows, rows - first), components),
                   first * components);
    }
  }

  template <class T>
  void add_field(const std::string& dataset, const Index& size) {
    begin(dataset, field_extents(size));
    for_each_slab(size, [&](const Box& box) {
      add_block<T>(Slab::of_box(box), (std::int64_t{box.low[2]} * size[1] + box.low[1]) * size[0]);
    });
  }

  /// Collective.
  void finish(MPI_Comm communicator) {
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, sums_.data(), static_cast<int>(sums_.size()),
                            MPI_UINT64_T, MPI_SUM, communicator),
              "MPI_Allreduce");
    on_root(communicator, [&] {
      for (std::size_t i = 0; i < sums_.size(); ++i)
        require_checksum(file_, datasets_[i], sums_[i]);
    });
  }

 private:
  void begin(const std::string& dataset, const Extents& extents) {
    file_.require_extents(dataset, extents);
    datasets_.push_back(dataset);
    sums_.push_back(0);
  }

  template <class T>
  void add_block(const Slab& slab, std::int64_t first) {
    if (blocks_++ % ranks_ != rank_) return;
    const auto values = file_.read<T>(datasets_.back(), slab);
    sums_.back() += checksum(values.data(), values.size(), first);
  }

  const Hdf5Reader& file_;
  int rank_;
  int ranks_;
  std::int64_t blocks_ = 0;
  std::vector<std::string> datasets_;
  std::vector<std::uint64_t> sums_;
};

std::int64_t version_of(const Hdf5Reader& file) {
  return required<std::int64_t>(file, "/", "format_version");
}

Store store_of(const Hdf5Reader& file) {
  return file.has("/state/population_0") ? Store::populations : Store::moments;
}

CaseKeys read_keys(const Hdf5Reader& file) {
  const auto bytes = file.read<std::uint8_t>("/case", Slab::of_rows(0, row_count(file, "/case")));
  require_checksum(file, "/case", checksum(bytes.data(), bytes.size(), 0));
  std::istringstream text(std::string(bytes.begin(), bytes.end()));
  CaseKeys keys;
  std::string key;
  std::string value;
  while (std::getline(text, key, case_separator) && std::getline(text, value, case_separator)) {
    keys.emplace_back(key, value);
  }
  return keys;
}

/// The rows of a table for which wanted(row) holds. for_each_column(visit) lists its columns.
template <class Row, class Columns, class Wanted>
std::vector<Row> read_rows(const Hdf5Reader& file, std::int64_t total,
                           const Columns& for_each_column, const Wanted& wanted) {
  std::vector<Row> found;
  for (std::int64_t first = 0; first < total; first += block_rows) {
    std::vector<Row> block(std::min(block_rows, total - first));
    for_each_column([&](const auto& column) {
      using Value = typename std::decay_t<decltype(column)>::Value;
      const Slab slab = Slab::of_rows(first, block.size(), column.components);
      column.unpack(file.read<Value>(column.dataset(), slab), block);
    });
    std::copy_if(block.begin(), block.end(), std::back_inserter(found), wanted);
  }
  return found;
}

std::vector<Body> read_particles(const Hdf5Reader& file, const Box& box) {
  const Block cells{to_triple(box.low), to_triple(box.high)};
  return read_rows<Body>(
      file, box.empty() ? 0 : row_count(file, "/particles/id"),
      [&](const auto& visit) { for_each_checkpoint_column(version_of(file), visit); },
      [&](const Body& body) { return cells.contains(body.position.cell); });
}

std::vector<History> read_histories(const Hdf5Reader& file, const std::vector<Body>& bodies) {
  std::unordered_set<int> ids;
  for (const Body& body : bodies) ids.insert(body.id);
  return read_rows<History>(
      file, ids.empty() ? 0 : row_count(file, "/contacts/id"),
      [](const auto& visit) { for_each_history_column(visit); },
      [&](const History& history) { return ids.count(history.id) > 0; });
}

}  // namespace

void verify_checkpoint(const std::filesystem::path& file, const Case& settings,
                       MPI_Comm communicator) {
  std::optional<Hdf5Reader> reader;
  std::optional<Verifier> verifier;
  all_or_none(communicator, [&] {
    verifier.emplace(reader.emplace(file, cure), communicator);
    verifier->add_table<std::uint8_t>("/case", row_count(*reader, "/case"), 1);
    const auto add_columns = [&](const char* ids) {
      return [&verifier, rows = row_count(*reader, ids)](const auto& column) {
        using Value = typename std::decay_t<decltype(column)>::Value;
        verifier->add_table<Value>(column.dataset(), rows, column.components);
      };
    };
    for_each_checkpoint_column(version_of(*reader), add_columns("/particles/id"));
    if (has_histories(settings)) for_each_history_column(add_columns("/contacts/id"));
    const PopulationSums none;
    for_each_sum(version_of(*reader), none, [&](const char* dataset, const auto& /*words*/) {
      verifier->add_table<std::uint64_t>(dataset, row_count(*reader, dataset), 1);
    });
    Contents contents = contents_of(settings);
    contents.store = store_of(*reader);
    for (const FieldArray& array : list_state(contents)) {
      if (settings.precision == Precision::single_precision) {
        verifier->add_field<float>(state_dataset(array), settings.domain.size);
      } else {
        verifier->add_field<double>(state_dataset(array), settings.domain.size);
      }
    }
  });
  verifier->finish(communicator);
}

SavedState open_checkpoint(const std::filesystem::path& file, const Case& settings,
                           const CaseKeys& keys, MPI_Comm communicator) {
  std::shared_ptr<const Hdf5Reader> reader;
  SavedState saved;
  all_or_none(communicator, [&] {
    reader = std::make_shared<Hdf5Reader>(file, cure);
    const std::int64_t version = version_of(*reader);
    if (version < 1 || version > checkpoint_format_version) {
      throw InputError(
          fmt::format("{}: its format version is {}, and this Kolloid reads 1 to {}. Use the "
                      "release that wrote it.",
                      file.string(), version, checkpoint_format_version));
    }
    saved.step = required<std::int64_t>(*reader, "/", "step");
    saved.particles_removed = required<std::int64_t>(*reader, "/", "particles_removed");
    if (saved.step < 0 || saved.particles_removed < 0) reader->fail("a count is negative");
  });
  on_root(communicator,
          [&] { require_same_case(settings, keys, read_keys(*reader), file.string()); });
  verify_checkpoint(file, settings, communicator);

  all_or_none(communicator, [&] {
    saved.store = store_of(*reader);
    for_each_sum(version_of(*reader), saved.sums, [&](const char* dataset, auto& words) {
      words = reader->read<std::uint64_t>(dataset, Slab::of_rows(0, row_count(*reader, dataset)));
    });
  });
  saved.particles = [reader](const Box& box) { return read_particles(*reader, box); };
  if (has_histories(settings))
    saved.histories = [reader](const auto& bodies) { return read_histories(*reader, bodies); };
  saved.sites = [reader](const FieldArray& array, const Box& box) {
    return reader->read<double>(state_dataset(array), Slab::of_box(box));
  };
  return saved;
}

}  // namespace kolloid::detail
