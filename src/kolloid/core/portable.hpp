#pragma once

// For the arithmetic that kernels share with host code that is built without Kokkos.

#if defined(__CUDACC__) || defined(__HIPCC__)
#define KOLLOID_PORTABLE __host__ __device__ inline
#else
#define KOLLOID_PORTABLE inline
#endif
#define KOLLOID_PORTABLE_INLINED KOLLOID_PORTABLE __attribute__((always_inline))

namespace kolloid::detail {

template <class T>
KOLLOID_PORTABLE_INLINED constexpr T lesser(T a, T b) {
  return b < a ? b : a;
}

template <class T>
KOLLOID_PORTABLE_INLINED constexpr T greater(T a, T b) {
  return a < b ? b : a;
}

template <class T>
KOLLOID_PORTABLE_INLINED constexpr T clamped(T value, T low, T high) {
  return lesser(greater(value, low), high);
}

}  // namespace kolloid::detail
