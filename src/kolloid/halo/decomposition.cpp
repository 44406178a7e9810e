#include "kolloid/halo/decomposition.hpp"

#include <algorithm>

#include "kolloid/halo/collective.hpp"

namespace kolloid::detail {

Decomposition::Decomposition(const Domain& domain, const Index& ranks, int ghost_layers,
                             MPI_Comm communicator)
    : communicator_(communicator), size_(domain.size), ranks_(ranks), ghost_layers_(ghost_layers) {
  const int rank = rank_in(communicator);
  const Int3 place = Block{{0, 0, 0}, to_triple(ranks)}.site(rank);
  for (int axis = 0; axis < 3; ++axis) {
    periodic_[axis] = domain.periodic(axis);
    box_.low[axis] = static_cast<int>(std::int64_t{size_[axis]} * place[axis] / ranks[axis]);
    box_.high[axis] = static_cast<int>(std::int64_t{size_[axis]} * (place[axis] + 1) / ranks[axis]);
  }
  for_block({{-1, -1, -1}, {2, 2, 2}}, [&](const Int3& offset) {
    Route route{offset,
                rank_at(place + offset),
                rank_at(place - offset),
                static_cast<int>(routes_.size()),
                {0, 0, 0}};
    for (int axis = 0; axis < 3; ++axis) {
      const int target = place[axis] + offset[axis];
      if (target < 0 || target >= ranks[axis]) route.crossing[axis] = offset[axis];
    }
    routes_.push_back(route);
  });
  const auto remote = std::stable_partition(routes_.begin(), routes_.end(),
                                            [&](const Route& route) { return route.to == rank; });
  local_routes_ = static_cast<int>(remote - routes_.begin());
}

int Decomposition::rank_at(Int3 place) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (!periodic_[axis] && (place[axis] < 0 || place[axis] >= ranks_[axis])) return MPI_PROC_NULL;
    place[axis] = (place[axis] + ranks_[axis]) % ranks_[axis];
  }
  return place.x + ranks_[0] * (place.y + ranks_[1] * place.z);
}

int Decomposition::owner_of(const Index& site) const {
  Int3 place{};
  for (int axis = 0; axis < 3; ++axis) {
    place[axis] =
        static_cast<int>(((site[axis] + std::int64_t{1}) * ranks_[axis] - 1) / size_[axis]);
  }
  return rank_at(place);
}

bool Decomposition::has_neighbour(int axis, int side) const {
  return periodic_[axis] || (side == 0 ? box_.low[axis] > 0 : box_.high[axis] < size_[axis]);
}

Block Decomposition::own_sites() const {
  Block block = grid().interior();
  for (int axis = 0; axis < 3; ++axis) {
    if (!has_neighbour(axis, 0)) --block.low[axis];
    if (!has_neighbour(axis, 1)) ++block.high[axis];
  }
  return block;
}

std::vector<Box> Decomposition::pieces() const {
  constexpr int piece_sites = 1 << 18;
  Index largest{};
  for (int axis = 0; axis < 3; ++axis) largest[axis] = (size_[axis] - 1) / ranks_[axis] + 1;
  const int rows = std::clamp(piece_sites / largest[0], 1, largest[1]);
  const int layers = std::max(piece_sites / largest[0] / rows, 1);
  std::vector<Box> pieces;
  for (int z = 0; z < largest[2]; z += layers) {
    for (int y = 0; y < largest[1]; y += rows) {
      Box piece = box_;
      piece.low[1] = std::min(box_.low[1] + y, box_.high[1]);
      piece.low[2] = std::min(box_.low[2] + z, box_.high[2]);
      piece.high[1] = std::min(piece.low[1] + rows, box_.high[1]);
      piece.high[2] = std::min(piece.low[2] + layers, box_.high[2]);
      pieces.push_back(piece);
    }
  }
  return pieces;
}

}  // namespace kolloid::detail
