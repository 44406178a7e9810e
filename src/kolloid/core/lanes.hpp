#pragma once

// The physics of a site is written once, over a "lanes" type: one site in a GPU thread, or a vector
// of neighbouring sites on a CPU. Each lane does the same operations in the same order, with fused
// multiply-adds written out, so a site has the same bits wherever it falls.

#include <cmath>

#include "kolloid/core/device.hpp"

#if !defined(__CUDACC__) && defined(__GNUC__)
#define KOLLOID_VECTORS
#ifdef __SSE2__
#include <immintrin.h>
#endif
#endif

// Inlines all that a hot function calls. With bounds checks that would take minutes to compile.
#if defined(KOLLOID_VECTORS) && !defined(KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK)
#define KOLLOID_FLATTEN [[gnu::flatten]]
#else
#define KOLLOID_FLATTEN
#endif

namespace kolloid::detail {

/// Asks a CPU for a cache line. The address need not be valid.
KOKKOS_FORCEINLINE_FUNCTION void prefetch([[maybe_unused]] const void* address) {
#ifdef KOLLOID_VECTORS
  __builtin_prefetch(address);
  asm volatile("");  // or GCC drops a function that only prefetches, as having no effect
#endif
}

/// The same pointer, but a CPU compiler cannot fold it into other addresses or see through it.
template <class T>
KOKKOS_FORCEINLINE_FUNCTION T* opaque(T* pointer) {
#ifdef KOLLOID_VECTORS
  asm("" : "+r"(pointer));
#endif
  return pointer;
}

/// Makes a CPU compiler load again what it would otherwise keep in registers or on the stack.
KOKKOS_FORCEINLINE_FUNCTION void forget_memory() {
#ifdef KOLLOID_VECTORS
  asm volatile("" ::: "memory");
#endif
}

/// a b + c, fused where the hardware can.
template <class Real, class = std::enable_if_t<std::is_floating_point_v<Real>>>
KOKKOS_FORCEINLINE_FUNCTION Real mad(Real a, Real b, Real c) {
#if defined(__CUDA_ARCH__) || defined(__FMA__) || defined(__ARM_FEATURE_FMA)
  if constexpr (sizeof(Real) == 4) {
    return ::fmaf(a, b, c);
  } else {
    return ::fma(a, b, c);
  }
#else
  return a * b + c;
#endif
}

KOKKOS_FORCEINLINE_FUNCTION float root(float a) { return ::sqrtf(a); }
KOKKOS_FORCEINLINE_FUNCTION double root(double a) { return ::sqrt(a); }

/// True, or a true lane, unless `a` is NaN.
template <class Value>
KOKKOS_FORCEINLINE_FUNCTION auto is_number(Value a) {
  return a == a;  // NOLINT(misc-redundant-expression)
}

/// In each lane, `a` where is_number() has held and `b` elsewhere.
template <class Mask, class Value>
KOKKOS_FORCEINLINE_FUNCTION Value choose(Mask mask, Value a, Value b) {
  return mask ? a : b;
}

template <class Real>
struct OneLane {
  using Value = Real;
  KOKKOS_FORCEINLINE_FUNCTION static Value all(Real a) { return a; }
  KOKKOS_FORCEINLINE_FUNCTION static Value load(const Real& from) { return from; }
  KOKKOS_FORCEINLINE_FUNCTION void store(Real& to, Value a) const { to = a; }
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool any_nan(Value a) const { return !is_number(a); }
};

#ifdef KOLLOID_VECTORS

#if defined(__AVX512F__)
inline constexpr int vector_bytes = 64;
#elif defined(__AVX__)
inline constexpr int vector_bytes = 32;
#else
inline constexpr int vector_bytes = 16;
#endif

using Floats = float __attribute__((vector_size(vector_bytes)));
using Doubles = double __attribute__((vector_size(vector_bytes)));

#if defined(__AVX512F__)
// The masked square roots keep GCC 12 from a false warning about an uninitialised value.
inline Floats mad(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a, b, c); }
inline Doubles mad(Doubles a, Doubles b, Doubles c) { return _mm512_fmadd_pd(a, b, c); }
inline Floats root(Floats a) { return _mm512_maskz_sqrt_ps(0xffff, a); }
inline Doubles root(Doubles a) { return _mm512_maskz_sqrt_pd(0xff, a); }
inline __mmask16 is_number(Floats a) { return _mm512_cmp_ps_mask(a, a, _CMP_ORD_Q); }
inline __mmask8 is_number(Doubles a) { return _mm512_cmp_pd_mask(a, a, _CMP_ORD_Q); }
inline Floats choose(__mmask16 mask, Floats a, Floats b) { return _mm512_mask_mov_ps(b, mask, a); }
inline Doubles choose(__mmask8 mask, Doubles a, Doubles b) {
  return _mm512_mask_mov_pd(b, mask, a);
}
inline unsigned nan_lanes(Floats a) { return _mm512_cmp_ps_mask(a, a, _CMP_UNORD_Q); }
inline unsigned nan_lanes(Doubles a) { return _mm512_cmp_pd_mask(a, a, _CMP_UNORD_Q); }
inline void store_first(int n, float* to, Floats a) { _mm512_mask_storeu_ps(to, (1U << n) - 1, a); }
inline void store_first(int n, double* to, Doubles a) {
  _mm512_mask_storeu_pd(to, (1U << n) - 1, a);
}
#else
template <class Vector>
using IfVector = std::enable_if_t<sizeof(Vector) == vector_bytes, int>;

template <class Vector>
inline constexpr int lane_count = sizeof(Vector) / sizeof(Vector{}[0]);

#ifdef __FMA__
inline Floats mad(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a, b, c); }
inline Doubles mad(Doubles a, Doubles b, Doubles c) { return _mm256_fmadd_pd(a, b, c); }
#else
template <class Vector, IfVector<Vector> = 0>
Vector mad(Vector a, Vector b, Vector c) {
#ifdef __ARM_FEATURE_FMA
  for (int n = 0; n < lane_count<Vector>; ++n) a[n] = std::fma(a[n], b[n], c[n]);
  return a;
#else
  return a * b + c;
#endif
}
#endif

template <class Vector, IfVector<Vector> = 0>
Vector root(Vector a) {
  for (int n = 0; n < lane_count<Vector>; ++n) a[n] = std::sqrt(a[n]);
  return a;
}

template <class Vector>
unsigned nan_lanes(Vector a) {
  unsigned bits = 0;
  for (int n = 0; n < lane_count<Vector>; ++n) bits |= is_number(a[n]) ? 0U : 1U << n;
  return bits;
}

template <class Real, class Vector>
void store_first(int count, Real* to, Vector a) {
  for (int n = 0; n < count; ++n) to[n] = a[n];
}
#endif

template <class Real>
struct FullLanes {
  static constexpr int width = vector_bytes / sizeof(Real);
  using Value = std::conditional_t<sizeof(Real) == 4, Floats, Doubles>;
  // Unlike memcpy, these accesses cannot alias a kernel's offsets and pointers.
  // NOLINTNEXTLINE(modernize-use-using): Clang drops the attributes from a dependent alias
  typedef Real Unaligned __attribute__((vector_size(vector_bytes), aligned(sizeof(Real))));

  static Value all(Real a) { return a - Value{}; }
  static Value load(const Real& from) { return *reinterpret_cast<const Unaligned*>(&from); }
  void store(Real& to, Value a) const { *reinterpret_cast<Unaligned*>(&to) = a; }
  [[nodiscard]] bool any_nan(Value a) const { return nan_lanes(a) != 0; }
};

/// The end of a row: it loads padding beyond `count` lanes, and stores nothing there.
template <class Real>
struct FirstLanes : FullLanes<Real> {
  using Value = typename FullLanes<Real>::Value;
  int count;

  void store(Real& to, Value a) const { store_first(count, &to, a); }
  [[nodiscard]] bool any_nan(Value a) const { return (nan_lanes(a) & ((1U << count) - 1)) != 0; }
};

#endif

/// While it lives, this thread treats denormal numbers as zero. They arise ahead of sound waves and
/// in the tails of the phase, and slow an x86 CPU many times over.
class FlushDenormals {
 public:
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
#if defined(KOLLOID_VECTORS) && defined(__SSE2__)
  FlushDenormals() { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON); }
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#else
  KOKKOS_DEFAULTED_FUNCTION FlushDenormals() = default;
#endif
};

}  // namespace kolloid::detail
