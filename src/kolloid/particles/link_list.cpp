#include "kolloid/particles/link_list.hpp"

namespace kolloid::detail {

void LinkList::lay_out(const Space& space, const Array<Sphere>& spheres, int count) {
  reserve(entries, "Kolloid::Links::entries", spheres.size());
  const auto places = entries;
  const auto total = scan<std::int64_t>(
      "Kolloid::Links::lay_out", space, count,
      KOKKOS_LAMBDA(std::int64_t n, std::int64_t & position, bool final) {
        if (final) places(n).first = position;
        position += LinkRoom(spheres(n).radius).total();
      });
  reserve(links, "Kolloid::Links::links", total);
}

}  // namespace kolloid::detail
