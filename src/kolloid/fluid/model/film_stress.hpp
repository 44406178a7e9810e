#pragma once

#include "kolloid/fluid/model/source.hpp"

namespace kolloid::detail {

/// The disjoining pressure, as a term of the collision: the stress m m, with the vector m that
/// fluid/films.cpp has found. Its fourth moments are those of the isotropic tension. It comes after
/// that term, and a lane outside all films keeps its bits.
template <class Lanes, class Value>
KOKKOS_FORCEINLINE_FUNCTION void add_film_stress(Value rate, const Value (&m)[3],
                                                 Source<Lanes>& source) {
  using Real = typename Lanes::Real;
  const Value gain = Real{4.5} * rate;
  const Value push[3] = {gain * m[0], gain * m[1], gain * m[2]};
  const Value trace = dot(push, m);
  const auto in_film = less(Value{}, trace);
  const auto add = [&](Value& sum, Value term) { sum = choose(in_film, sum + term, sum); };
  add(source.constant, trace);
  unroll<3>([&](auto a) {
    const Value square = push[a.value] * m[a.value];
    add(source.axis[a.value], mad(square, Lanes::all(3), -trace));
    add(source.q.diagonal[a.value], -square);
  });
  add(source.q.off[0], (push[0] + push[0]) * m[1]);
  add(source.q.off[1], (push[0] + push[0]) * m[2]);
  add(source.q.off[2], (push[1] + push[1]) * m[2]);
}

}  // namespace kolloid::detail
