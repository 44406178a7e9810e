#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <limits>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"
#include "kolloid/formats/hdf5/writer.hpp"
#include "kolloid/formats/on_root.hpp"
#include "kolloid/output/checkpoint_format.hpp"
#include "kolloid/output/rows_by_id.hpp"

namespace {
std::vector<bool> created_files_were_there;

/// A file system like Lustre, where a file that MPI-IO has created is striped over more disks.
struct Disks {
  off_t plain_file = std::numeric_limits<off_t>::max();
  off_t striped_file = std::numeric_limits<off_t>::max();
} room;
}  // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's are reserved
extern "C" int fallocate(int descriptor, int mode, off_t offset, off_t length) {
  if (offset + length <= (created_files_were_there.empty() ? room.plain_file : room.striped_file)) {
    return static_cast<int>(syscall(SYS_fallocate, descriptor, mode, offset, length));
  }
  errno = ENOSPC;
  return -1;
}

// NOLINTNEXTLINE(readability-identifier-naming): MPI's profiling interface
extern "C" int MPI_File_open(MPI_Comm comm, const char* filename, int amode, MPI_Info info,
                             MPI_File* fh) {
  if ((amode & MPI_MODE_CREATE) != 0) {
    created_files_were_there.push_back(std::filesystem::exists(filename));
    MPI_Barrier(comm);
  }
  return PMPI_File_open(comm, filename, amode, info, fh);
}

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class SharedFile : public testing::Test {
 protected:
  void SetUp() override {
    int tag = getpid();
    MPI_Bcast(&tag, 1, MPI_INT, 0, world);
    path = fs::temp_directory_path() / ("kolloid_" + std::to_string(tag) + ".h5");
  }

  void TearDown() override {
    room = {};
    MPI_Barrier(world);
    on_root(world, [&] { fs::remove(path); });
  }

  /// From rank 0, while the others take part with nothing.
  template <class T>
  void put(Hdf5Writer& file, const char* dataset, const Extents& extents, std::vector<T> values) {
    file.create<T>(dataset, extents);
    Slab slab{Extents(extents.size()), extents};
    if (rank != 0) slab.count[0] = 0;
    values.resize(element_count(slab.count));
    file.write(dataset, slab, values);
  }

  MPI_Comm world = MPI_COMM_WORLD;
  int rank = rank_in(MPI_COMM_WORLD);
  int ranks = size_of(MPI_COMM_WORLD);
  fs::path path;
};

TEST_F(SharedFile, IsCreatedByMpiSoThatStripingHintsApply) {
  if (ranks == 1) GTEST_SKIP() << "one rank writes without MPI";
  created_files_were_there.clear();
  Hdf5Writer(path, world, 1000).commit();
  EXPECT_THAT(created_files_were_there, ElementsAre(false));
}

TEST_F(SharedFile, MayBeLargerThanOneDiskOfAStripedFileSystem) {
  if (ranks == 1) GTEST_SKIP() << "one rank writes without MPI";
  created_files_were_there.clear();
  room = {1 << 20, 8 << 20};
  Hdf5Writer(path, world, 4 << 20).commit();
  EXPECT_TRUE(fs::exists(path));
}

TEST_F(SharedFile, IsRefusedIfItIsLargerThanAllTheDisks) {
  created_files_were_there.clear();
  room = {1 << 20, 8 << 20};
  EXPECT_THAT([&] { Hdf5Writer(path, world, 9 << 20).commit(); },
              ThrowsMessage<std::runtime_error>(HasSubstr("No space left")));
  MPI_Barrier(world);
  EXPECT_FALSE(fs::exists(path) || fs::exists(partial_path(path)));
}

TEST_F(SharedFile, HoldsSitesBeyondThirtyTwoBitsOfIndex) {
  // Just one site for each rank is written, so the file is sparse.
  const Index size{2048, 2048, 2048};
  const auto site_of = [](int owner) {
    return Box{{2047, 2047, 2047 - owner}, {2048, 2048, 2048 - owner}};
  };
  Hdf5Writer file(path, world, 0);
  file.create<std::uint8_t>("/fluid/solid", field_extents(size));
  file.write("/fluid/solid", Slab::of_box(site_of(rank)), std::vector<std::uint8_t>(1, rank + 1));
  file.commit();

  const SnapshotReader reader(path);
  EXPECT_EQ(reader.size(), size);
  for (int owner = 0; owner < ranks; ++owner) {
    EXPECT_THAT(reader.fields(site_of(owner)).solid, ElementsAre(owner + 1));
  }
  // Where an index cut to 32 bits would have put rank 0's site.
  EXPECT_THAT(reader.fields({{2047, 2047, 1023}, {2048, 2048, 1024}}).solid, ElementsAre(0));
}

TEST_F(SharedFile, AFailureOnOneRankIsThrownOnAllAndKeepsTheOldFile) {
  on_root(world, [&] { replace_file(path, "old"); });
  const auto write = [&] {
    Hdf5Writer file(path, world, 8);
    file.create<double>("/values", {1});
    file.write("/values", Slab::of_rows(0, rank == ranks - 1 ? 1 : 0), std::vector<double>{});
    file.commit();
  };
  EXPECT_THROW(write(), std::runtime_error);
  MPI_Barrier(world);
  EXPECT_EQ(fs::file_size(path), 3U);
  EXPECT_FALSE(fs::exists(partial_path(path)));
}

TEST_F(SharedFile, ReadsAPartOfAUsersFileAndNamesASiteThatIsNotFinite) {
  Hdf5Writer file(path, world, 100);
  const float infinite = std::numeric_limits<float>::infinity();
  put<float>(file, "/fluid/phase", {2, 1, 3}, {0, 1, 2, 3, 4, infinite});
  put<double>(file, "/particles/position", {2, 3}, {1, 2, 3, 4, 5, 6});
  file.commit();

  const SnapshotReader reader(path);
  EXPECT_EQ(reader.size(), (Index{3, 1, 2}));
  const Fields part = reader.fields({{0, 0, 0}, {2, 1, 2}});
  EXPECT_THAT(part.phase, ElementsAre(0, 1, 3, 4));
  EXPECT_TRUE(part.density.empty());
  EXPECT_EQ(reader.particles().at(1).position, (Vector{4, 5, 6}));
  EXPECT_EQ(reader.particles().at(1).id, 1);
  const auto read_all = [&] { return reader.fields({{1, 0, 0}, {3, 1, 2}}); };
  EXPECT_THAT(read_all, ThrowsMessage<InputError>(HasSubstr("x = 2, y = 0, z = 1")));
}

TEST_F(SharedFile, RefusesShapesThatDisagree) {
  Hdf5Writer file(path, world, 200);
  put<float>(file, "/fluid/density", {1, 1, 2}, {});
  put<float>(file, "/fluid/velocity", {3, 1, 1, 2}, {});
  put<double>(file, "/particles/position", {2, 3}, {});
  put<double>(file, "/particles/radius", {3}, {});
  file.commit();

  const SnapshotReader reader(path);
  EXPECT_THAT([&] { return reader.size(); },
              ThrowsMessage<InputError>(HasSubstr("(3, 1, 1, 2), not (1, 1, 2, 3)")));
  EXPECT_THAT([&] { return reader.particles(); },
              ThrowsMessage<InputError>(HasSubstr("/particles/radius")));
}

TEST_F(SharedFile, CountsMoreParticlesThanItWouldRead) {
  // A restart counts those of each snapshot. Just one row is written, so the file is sparse.
  constexpr std::int64_t count = 60'000'000;
  const int rows = rank == 0 ? 1 : 0;
  Hdf5Writer file(path, world, 0);
  file.create<double>("/particles/position", table_extents(count, 3));
  file.write("/particles/position", Slab::of_rows(count - 1, rows, 3),
             std::vector<double>(rank == 0 ? 3 : 0));
  file.commit();

  const SnapshotReader reader(path);
  EXPECT_EQ(reader.particle_count(), count);
  EXPECT_THAT([&] { return reader.particles(); }, ThrowsMessage<InputError>(HasSubstr("limit")));
}

TEST(ParticleOrder, SharesOutIdsWithHolesInOrder) {
  const int rank = rank_in(MPI_COMM_WORLD);
  const int ranks = size_of(MPI_COMM_WORLD);
  constexpr int total = 60;
  std::vector<Body> own;
  for (int row = 0; row < total; ++row) {
    // The last of several ranks owns nothing.
    if (row % std::max(ranks - 1, 1) != rank) continue;
    own.emplace_back().id = 3 * row + 1;
    own.back().radius = row;
  }
  const RowsById<Body> rows = order_by_id(own, MPI_COMM_WORLD);
  EXPECT_EQ(rows.total, total);
  const auto share = total / ranks;
  EXPECT_NEAR(rows.own.size(), share, 1);  // ranges of ids end between spheres
  std::int64_t row = rows.first;
  for (const Body& body : rows.own) {
    EXPECT_EQ(body.id, 3 * row + 1);
    EXPECT_EQ(body.radius, row++);
  }
}

TEST(CheckpointChecksum, AddsOverPartsAndDependsOnPlace) {
  const std::vector<float> values{1, 2, 3};
  const std::uint64_t first = std::uint64_t{1} << 32;
  const std::uint64_t whole = checksum(values.data(), 3, first);
  EXPECT_EQ(checksum(&values[2], 1, first + 2) + checksum(values.data(), 2, first), whole);
  EXPECT_NE(checksum(values.data(), 3, 0), whole);
  // The first output of SplitMix64 from a seed of 0.
  const double zero = 0;
  EXPECT_EQ(checksum(&zero, 1, 0), 0xe220a8397b1dcdaf);
}

}  // namespace
}  // namespace kolloid::detail
