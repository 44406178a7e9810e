#include "kolloid/simulation/saved_state.hpp"

#include "kolloid/lattice/d3q19.hpp"

namespace kolloid::detail {

std::vector<double> SavedState::moments(const Contents& now, const Box& box) const {
  Contents contents = now;
  contents.store = store;
  contents.films = false;
  std::vector<double> all(4 * box.volume());
  for (const FieldArray& array : list_state(contents)) {
    const int field = array.fields[0];
    if (field == Field::phase) continue;
    const bool population = store == Store::populations;
    const double mass = population || field == Field::excess ? 1 : 0;
    const Int3 c =
        population ? velocity(field - Field::population) : unit_step(field - Field::momentum);
    auto sum = all.begin();
    for (const double value : sites(array, box)) {
      *sum++ += mass * value;
      for (int axis = 0; axis < 3; ++axis) *sum++ += c[axis] * value;
    }
  }
  return all;
}

}  // namespace kolloid::detail
