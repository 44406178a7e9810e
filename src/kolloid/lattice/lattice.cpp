#include "kolloid/lattice/lattice.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kolloid::detail {
namespace {

/// A particle's rows lie on many pages of each field, so small pages overflow the TLB.
template <class T>
Array<T> allocate_on_huge_pages(const char* label, std::size_t size) {
  auto array = allocate<T>(label, size);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{1} << 21U;
  const std::size_t skip = (page - reinterpret_cast<std::uintptr_t>(array.data()) % page) % page;
  if (on_cpu && size * sizeof(T) >= skip + page) {
    // Only advice: a refusal costs speed and nothing else.
    madvise(reinterpret_cast<char*>(array.data()) + skip, (size * sizeof(T) - skip) / page * page,
            MADV_HUGEPAGE);
  }
#endif
  return array;
}

/// Each thread first touches the sites that it will update, which places them in its NUMA domain.
template <class T>
void fill_fields(const Space& space, const Array<T>& array, std::int64_t stride, T value) {
  for (std::int64_t start = 0; start < static_cast<std::int64_t>(array.size()); start += stride) {
    for_each(
        "Kolloid::Lattice::clear", space, stride,
        KOKKOS_LAMBDA(std::int64_t at) { array(start + at) = value; });
  }
}

}  // namespace

template <class Real>
Lattice<Real>::Lattice(const Space& space, const Grid& layout, const Contents& contents)
    : Contents(contents), grid(layout), stride(layout.stride()), starts{}, rows{} {
  for (int n = 0; n < 9; ++n) rows[n / 3][n % 3] = grid.step({0, n % 3 - 1, n / 3 - 1});
  // The arrays that have two grids are listed first, and their twins follow all the others.
  std::int64_t size = 0;
  std::int64_t twins = 0;
  for (const FieldArray& array : list_arrays(contents)) {
    for (const int field : array.fields) {
      starts[field] = size;
      if (array.grids == 2) doubled |= std::uint64_t{1} << field;
    }
    size += stride;
    if (array.grids == 2) twins = size;
  }
  if (twins > 0) other_grid = size;
  size += twins;
  for (int i = 2; i < direction_count; i += 2)
    starts[Field::population + i] -= grid.step(velocity(i));
  values = allocate_on_huge_pages<Real>("Kolloid::Lattice::values", size);
  fill_fields(space, values, stride, Real{0});
  if (!solids()) return;
  owner = allocate_on_huge_pages<int>("Kolloid::Lattice::owner", stride);
  fill_fields(space, owner, stride, int{Owner::fluid});
}

template struct Lattice<float>;
template struct Lattice<double>;

}  // namespace kolloid::detail
