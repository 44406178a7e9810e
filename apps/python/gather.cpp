#include "gather.hpp"

#include <pybind11/numpy.h>

#include <algorithm>
#include <numeric>

#include "kolloid/core/slabs.hpp"
#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/halo/collective.hpp"

namespace kolloid::python {
namespace {

namespace py = pybind11;
using detail::check_mpi;

/// Each byte is 0 on all ranks but one.
void merge(void* data, std::int64_t bytes, MPI_Comm communicator) {
  constexpr std::int64_t most = 1 << 26;
  for (std::int64_t first = 0; first < bytes; first += most) {
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, static_cast<char*>(data) + first,
                            static_cast<int>(std::min(most, bytes - first)), MPI_BYTE, MPI_BOR,
                            communicator),
              "MPI_Allreduce");
  }
}

/// One field over a box, which is filled in part by part.
template <class T>
struct Field {
  Box box;
  int components;
  py::array_t<T> array;

  Field(const Box& sites, int count) : box(sites), components(count) {
    std::vector<py::ssize_t> shape{box.extent(2), box.extent(1), box.extent(0)};
    if (components > 1) shape.push_back(components);
    array = py::array_t<T>(shape);
    std::fill_n(array.mutable_data(), array.size(), T{});
  }

  template <class From>
  void set(const Box& part, const std::vector<From>& values) {
    const std::int64_t length = std::int64_t{components} * part.extent(0);
    for (std::int64_t row = 0; row * length < static_cast<std::int64_t>(values.size()); ++row) {
      const std::int64_t y = part.low[1] + row % part.extent(1) - box.low[1];
      const std::int64_t z = part.low[2] + row / part.extent(1) - box.low[2];
      std::copy_n(&values[row * length], length,
                  array.mutable_data() + components * ((z * box.extent(1) + y) * box.extent(0) +
                                                       part.low[0] - box.low[0]));
    }
  }
};

template <class Real>
py::dict typed_fields(const Simulation& simulation, MPI_Comm communicator) {
  const Case& settings = simulation.settings();
  const bool local = communicator == MPI_COMM_NULL;
  const Box own = simulation.local_box();
  const Box box = local ? own : Box{{}, settings.domain.size};
  const bool two_fluids = settings.fluid.two_fluids();
  Field<Real> density(box, 1), phase(two_fluids ? box : Box{}, 1), velocity(box, 3);
  Field<std::uint8_t> solid(box, 1);
  detail::for_each_slab({own.extent(0), own.extent(1), own.extent(2)}, [&](Box part) {
    for (int axis = 0; axis < 3; ++axis) {
      part.low[axis] += own.low[axis];
      part.high[axis] += own.low[axis];
    }
    const Fields fields = simulation.fields(part);
    density.set(part, fields.density);
    phase.set(part, fields.phase);
    velocity.set(part, fields.velocity);
    solid.set(part, fields.solid);
  });
  py::dict arrays;
  const auto add = [&](const char* name, py::array array) {
    if (!local) merge(array.mutable_data(), array.nbytes(), communicator);
    arrays[name] = array;
  };
  add("density", density.array);
  if (two_fluids) add("phase", phase.array);
  add("velocity", velocity.array);
  add("solid", solid.array);
  return arrays;
}

}  // namespace

py::dict field_arrays(const Simulation& simulation, MPI_Comm communicator) {
  const bool single = simulation.settings().precision == Precision::single_precision;
  return (single ? typed_fields<float> : typed_fields<double>)(simulation, communicator);
}

std::vector<Particle> all_particles(const Simulation& simulation, MPI_Comm communicator) {
  const std::vector<Particle> own = simulation.particles();
  std::vector<std::int64_t> starts(detail::size_of(communicator) + 1);
  const int rank = detail::rank_in(communicator);
  starts[rank + 1] = static_cast<std::int64_t>(own.size());
  merge(starts.data(), static_cast<std::int64_t>(starts.size() * sizeof(starts[0])), communicator);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Particle blank;
  blank.orientation = {};
  std::vector<Particle> all(starts.back(), blank);
  std::copy(own.begin(), own.end(), all.begin() + starts[rank]);
  merge(all.data(), static_cast<std::int64_t>(all.size() * sizeof(Particle)), communicator);
  std::sort(all.begin(), all.end(),
            [](const Particle& a, const Particle& b) { return a.id < b.id; });
  return all;
}

py::dict particle_arrays(const std::vector<Particle>& particles, bool ellipsoids) {
  py::dict arrays;
  detail::for_each_snapshot_column([&](const auto& column) {
    if (!ellipsoids && column.dataset() == "/particles/semi_axes") return;
    std::vector<py::ssize_t> shape{static_cast<py::ssize_t>(particles.size())};
    if (column.components > 1) shape.push_back(column.components);
    arrays[column.name] = py::array(shape, column.pack(particles).data());
  });
  return arrays;
}

}  // namespace kolloid::python
