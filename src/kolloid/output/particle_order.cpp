#include "kolloid/output/particle_order.hpp"

#include <algorithm>
#include <numeric>

#include "kolloid/halo/collective.hpp"

namespace kolloid::detail {
namespace {

/// Lets MPI count in bodies, since a count of bytes could overflow an int.
class BodyType {
 public:
  BodyType() {
    check_mpi(MPI_Type_contiguous(sizeof(Body), MPI_BYTE, &type_), "MPI_Type_contiguous");
    check_mpi(MPI_Type_commit(&type_), "MPI_Type_commit");
  }
  BodyType(const BodyType&) = delete;
  BodyType& operator=(const BodyType&) = delete;
  ~BodyType() { MPI_Type_free(&type_); }

  [[nodiscard]] MPI_Datatype get() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

/// Where each block starts, and then where the last ends.
std::vector<int> offsets_of(const std::vector<int>& counts) {
  std::vector<int> offsets(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);
  return offsets;
}

}  // namespace

ParticleRows order_by_id(const std::vector<Body>& own, MPI_Comm communicator) {
  const int ranks = size_of(communicator);
  std::int64_t last_id = own.empty() ? 0 : own.back().id;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &last_id, 1, MPI_INT64_T, MPI_MAX, communicator),
            "MPI_Allreduce");
  const std::int64_t ids_per_rank = last_id / ranks + 1;

  std::vector<int> sent(ranks);
  std::vector<int> received(ranks);
  for (const Body& body : own) ++sent[body.id / ids_per_rank];
  check_mpi(MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, communicator),
            "MPI_Alltoall");
  const std::vector<int> sent_from = offsets_of(sent);
  const std::vector<int> received_at = offsets_of(received);

  ParticleRows rows;
  all_or_none(communicator, [&] { rows.bodies.resize(received_at.back()); });
  const BodyType type;
  check_mpi(MPI_Alltoallv(own.data(), sent.data(), sent_from.data(), type.get(), rows.bodies.data(),
                          received.data(), received_at.data(), type.get(), communicator),
            "MPI_Alltoallv");
  std::sort(rows.bodies.begin(), rows.bodies.end(),
            [](const Body& a, const Body& b) { return a.id < b.id; });

  const std::int64_t count = received_at.back();
  check_mpi(MPI_Scan(&count, &rows.first, 1, MPI_INT64_T, MPI_SUM, communicator), "MPI_Scan");
  rows.first -= count;
  check_mpi(MPI_Allreduce(&count, &rows.total, 1, MPI_INT64_T, MPI_SUM, communicator),
            "MPI_Allreduce");
  return rows;
}

}  // namespace kolloid::detail
