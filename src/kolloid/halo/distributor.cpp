#include "kolloid/halo/distributor.hpp"

#include "kolloid/core/host_copy.hpp"

namespace kolloid::detail {
namespace {

constexpr int route_count = std::tuple_size_v<Segments> - 1;

/// Lists the (item, route) pairs by route, as far as `entries` has room. Returns their number.
int list_entries(const Space& space, const Array<std::uint32_t>& routes, int count,
                 const Array<Distributor::Entry>& entries, const Array<int>& starts) {
  // A thread takes a run of items, which spares a CPU two divisions for each.
  constexpr int run = on_cpu ? 256 : 1;
  const int runs = (count + run - 1) / run;
  return scan(
      "Kolloid::Distributor::plan", space, std::int64_t{route_count} * runs,
      KOKKOS_LAMBDA(std::int64_t n, int& position, bool final) {
        const int route = static_cast<int>(n / runs);
        const int first = static_cast<int>(n % runs) * run;
        if (final && first == 0) starts(route) = position;
        for (int item = first; item < lesser(first + run, count); ++item) {
          if (((routes(item) >> route) & 1U) == 0) continue;
          if (final && position < static_cast<int>(entries.size())) {
            entries(position) = {item, route};
          }
          ++position;
        }
      });
}

}  // namespace

Distributor::Distributor(const Space& space, const Decomposition& decomposition)
    : space_(space),
      messenger_(space, decomposition),
      routes_(to_device(space, "Kolloid::Distributor::routes", decomposition.routes())),
      starts_(allocate<int>("Kolloid::Distributor::starts", route_count)) {}

void Distributor::reserve_items(int count, std::size_t item_bytes) {
  reserve(entries_, "Kolloid::Distributor::entries", count);
  reserve(buffer_, "Kolloid::Distributor::buffer", count * item_bytes);
  messenger_.reserve_bytes(count * item_bytes, count * item_bytes);
}

void Distributor::plan(const Array<std::uint32_t>& routes, int count) {
  sent_ = {};
  if (count > 0) {
    sent_.back() = list_entries(space_, routes, count, entries_, starts_);
    if (sent() > static_cast<int>(entries_.size())) {
      reserve(entries_, "Kolloid::Distributor::entries", sent());
      list_entries(space_, routes, count, entries_, starts_);
    }
    copy_to_host(space_, sent_.data(), starts_, route_count);
  }
  received_ = messenger_.announce(sent_);
}

}  // namespace kolloid::detail
