#include "kolloid/output/rows_by_id.hpp"

#include <algorithm>

#include "kolloid/halo/send_rows.hpp"
#include "kolloid/particles/contacts/history.hpp"

namespace kolloid::detail {
namespace {

template <class Row>
int id_of(const Row& row) {
  return row.id;
}
int id_of(const ContactRow& row) { return row.ids[0]; }

}  // namespace

template <class Row>
RowsById<Row> order_by_id(const std::vector<Row>& own, MPI_Comm communicator) {
  const int ranks = size_of(communicator);
  std::int64_t last_id = own.empty() ? 0 : id_of(own.back());
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &last_id, 1, MPI_INT64_T, MPI_MAX, communicator),
            "MPI_Allreduce");
  const std::int64_t ids_per_rank = last_id / ranks + 1;

  RowsById<Row> rows;
  rows.own = send_rows(
      own, [&](const Row& row) { return id_of(row) / ids_per_rank; }, communicator);
  std::stable_sort(rows.own.begin(), rows.own.end(),
                   [](const Row& a, const Row& b) { return id_of(a) < id_of(b); });

  const auto count = static_cast<std::int64_t>(rows.own.size());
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
