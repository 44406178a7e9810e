#include "kolloid/output/rows_by_id.hpp"

#include <algorithm>
#include <numeric>

#include "kolloid/halo/collective.hpp"
#include "kolloid/particles/contacts/history.hpp"

namespace kolloid::detail {
namespace {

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

template <class Row>
int id_of(const Row& row) {
  return row.id;
}
int id_of(const ContactRow& row) { return row.ids[0]; }

/// Where each block starts, and then where the last ends.
std::vector<int> offsets_of(const std::vector<int>& counts) {
  std::vector<int> offsets(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);
  return offsets;
}

}  // namespace

template <class Row>
RowsById<Row> order_by_id(const std::vector<Row>& own, MPI_Comm communicator) {
  const int ranks = size_of(communicator);
  std::int64_t last_id = own.empty() ? 0 : id_of(own.back());
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &last_id, 1, MPI_INT64_T, MPI_MAX, communicator),
            "MPI_Allreduce");
  const std::int64_t ids_per_rank = last_id / ranks + 1;

  std::vector<int> sent(ranks);
  std::vector<int> received(ranks);
  for (const Row& row : own) ++sent[id_of(row) / ids_per_rank];
  check_mpi(MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, communicator),
            "MPI_Alltoall");
  const std::vector<int> sent_from = offsets_of(sent);
  const std::vector<int> received_at = offsets_of(received);

  RowsById<Row> rows;
  all_or_none(communicator, [&] { rows.own.resize(received_at.back()); });
  const RowType type(sizeof(Row));
  check_mpi(MPI_Alltoallv(own.data(), sent.data(), sent_from.data(), type.get(), rows.own.data(),
                          received.data(), received_at.data(), type.get(), communicator),
            "MPI_Alltoallv");
  std::stable_sort(rows.own.begin(), rows.own.end(),
                   [](const Row& a, const Row& b) { return id_of(a) < id_of(b); });

  const std::int64_t count = received_at.back();
  check_mpi(MPI_Scan(&count, &rows.first, 1, MPI_INT64_T, MPI_SUM, communicator), "MPI_Scan");
  rows.first -= count;
  check_mpi(MPI_Allreduce(&count, &rows.total, 1, MPI_INT64_T, MPI_SUM, communicator),
            "MPI_Allreduce");
  return rows;
}

template RowsById<Body> order_by_id(const std::vector<Body>&, MPI_Comm);
template RowsById<History> order_by_id(const std::vector<History>&, MPI_Comm);
template RowsById<ContactRow> order_by_id(const std::vector<ContactRow>&, MPI_Comm);

}  // namespace kolloid::detail
