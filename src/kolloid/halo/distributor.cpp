#include "kolloid/halo/distributor.hpp"

namespace kolloid::detail {

Distributor::Distributor(const Space& space, const Decomposition& decomposition)
    : space_(space),
      messenger_(space, decomposition),
      routes_(to_device(space, "Kolloid::Distributor::routes", decomposition.routes())),
      local_routes_(decomposition.local_routes()),
      counters_(space, "Kolloid::Distributor::counts") {}

void Distributor::reserve_items(int count, std::size_t item_bytes) {
  reserve(entries_, "Kolloid::Distributor::entries", count);
  reserve(buffer_, "Kolloid::Distributor::buffer", count * item_bytes);
  messenger_.reserve_bytes(count * item_bytes, count * item_bytes);
}

bool Distributor::take_counts() {
  const auto counts = counters_.read();
  for (int r = 0; r < route_count; ++r) sent_[r + 1] = sent_[r] + counts[r];
  if (sent() <= static_cast<int>(entries_.size())) return true;
  reserve(entries_, "Kolloid::Distributor::entries", sent());
  return false;
}

}  // namespace kolloid::detail
