#pragma once

// Deals the rows of a table out among all ranks, at set-up and for output.

#include <mpi.h>

#include <numeric>
#include <vector>

#include "kolloid/halo/collective.hpp"

namespace kolloid::detail {

/// Lets MPI count in rows, since a count of bytes could overflow an int.
class RowType {
 public:
  explicit RowType(int bytes) {
    check_mpi(MPI_Type_contiguous(bytes, MPI_BYTE, &type_), "MPI_Type_contiguous");
    check_mpi(MPI_Type_commit(&type_), "MPI_Type_commit");
  }
  RowType(const RowType&) = delete;
  RowType& operator=(const RowType&) = delete;
  ~RowType() { MPI_Type_free(&type_); }

  [[nodiscard]] MPI_Datatype get() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

/// Where each block starts, and then where the last ends.
inline std::vector<int> offsets_of(const std::vector<int>& counts) {
  std::vector<int> offsets(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);
  return offsets;
}

/// Collective. Sends the first sent[0] of `rows` to rank 0, the next sent[1] to rank 1, and so on.
/// Gives the rows that came, in order of their senders.
template <class Row>
std::vector<Row> send_blocks(const std::vector<Row>& rows, const std::vector<int>& sent,
                             MPI_Comm communicator) {
  std::vector<int> received(sent.size());
  check_mpi(MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, communicator),
            "MPI_Alltoall");
  const std::vector<int> sent_from = offsets_of(sent);
  const std::vector<int> received_at = offsets_of(received);
  std::vector<Row> own;
  all_or_none(communicator, [&] { own.resize(received_at.back()); });
  const RowType type(sizeof(Row));
  check_mpi(MPI_Alltoallv(rows.data(), sent.data(), sent_from.data(), type.get(), own.data(),
                          received.data(), received_at.data(), type.get(), communicator),
            "MPI_Alltoallv");
  return own;
}

/// Collective. Gives each rank the rows of all.
template <class Row>
std::vector<Row> gather_rows(const std::vector<Row>& own, MPI_Comm communicator) {
  const auto count = static_cast<int>(own.size());
  std::vector<int> counts(size_of(communicator));
  check_mpi(MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator),
            "MPI_Allgather");
  const std::vector<int> starts = offsets_of(counts);
  std::vector<Row> all(starts.back());
  const RowType type(sizeof(Row));
  check_mpi(MPI_Allgatherv(own.data(), count, type.get(), all.data(), counts.data(), starts.data(),
                           type.get(), communicator),
            "MPI_Allgatherv");
  return all;
}

/// As send_blocks(), for each row to the rank destination(row). A sender's rows keep their order.
template <class Row, class Destination>
std::vector<Row> send_rows(const std::vector<Row>& rows, const Destination& destination,
                           MPI_Comm communicator) {
  std::vector<int> sent(size_of(communicator));
  std::vector<Row> sorted;
  all_or_none(communicator, [&] {
    for (const Row& row : rows) ++sent.at(destination(row));
    std::vector<int> next = offsets_of(sent);
    sorted.resize(rows.size());
    for (const Row& row : rows) sorted[next[destination(row)]++] = row;
  });
  return send_blocks(sorted, sent, communicator);
}

}  // namespace kolloid::detail
