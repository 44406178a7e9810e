#pragma once

#include <mpi.h>

#include <cstdint>
#include <vector>

namespace kolloid::detail {

/// This rank's stretch of a table that is in order of the particles' ids.
template <class Row>
struct RowsById {
  std::vector<Row> own;
  std::int64_t first = 0;  ///< the row of own[0]
  std::int64_t total = 0;  ///< rows on all ranks
};

/// Collective. Gives each rank an equal range of ids, so that none holds the whole table. `own` is
/// in order of id. Ids may have holes. Rows of one id come from one rank, and keep their order.
template <class Row>
RowsById<Row> order_by_id(const std::vector<Row>& own, MPI_Comm communicator);

}  // namespace kolloid::detail
