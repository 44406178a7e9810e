#include "kolloid/job/held_state.hpp"

#include <algorithm>
#include <map>
#include <memory>

#include "kolloid/halo/send_rows.hpp"

namespace kolloid::detail {
namespace {

Box overlap(Box a, const Box& b) {
  for (int axis = 0; axis < 3; ++axis) {
    a.low[axis] = std::max(a.low[axis], b.low[axis]);
    a.high[axis] = std::min(a.high[axis], b.high[axis]);
  }
  return a;
}

/// Calls visit(place) for the first site of each row of `part`, in an array over `box`.
template <class Visit>
void for_rows(const Box& part, const Box& box, const Visit& visit) {
  if (part.empty()) return;
  for (std::int64_t z = part.low[2]; z < part.high[2]; ++z) {
    for (std::int64_t y = part.low[1]; y < part.high[1]; ++y) {
      visit(((z - box.low[2]) * box.extent(1) + y - box.low[1]) * box.extent(0) + part.low[0] -
            box.low[0]);
    }
  }
}

template <class T>
void put(const T* from, const Box& part, const Box& box, std::vector<T>& values) {
  for_rows(part, box, [&](std::int64_t place) {
    std::copy_n(from, part.extent(0), values.begin() + place);
    from += part.extent(0);
  });
}

std::vector<Box> gather(const Box& own, MPI_Comm communicator) {
  std::vector<Box> all(size_of(communicator));
  check_mpi(
      MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, communicator),
      "MPI_Allgather");
  return all;
}

/// Collective. Each rank has `values` over `box`, and gets those over the box that it wants.
template <class T>
std::vector<double> fetch(const std::vector<T>& values, const Box& box, const Box& wanted,
                          MPI_Comm communicator) {
  std::vector<T> sent;
  std::vector<int> counts;
  for (const Box& asked : gather(wanted, communicator)) {
    const Box part = overlap(asked, box);
    counts.push_back(static_cast<int>(part.volume()));
    for_rows(part, box, [&](std::int64_t place) {
      sent.insert(sent.end(), values.begin() + place, values.begin() + place + part.extent(0));
    });
  }
  const std::vector<T> received = send_blocks(sent, counts, communicator);
  std::vector<T> found(wanted.volume());
  const T* next = received.data();
  for (const Box& held : gather(box, communicator)) {
    const Box part = overlap(wanted, held);
    put(next, part, wanted, found);
    next += part.volume();
  }
  return {found.begin(), found.end()};
}

template <class Real>
void hold_sites(const Engine& engine, const Case& settings, MPI_Comm communicator,
                SavedState& saved) {
  const Box box = engine.local_box();
  const auto arrays = std::make_shared<std::map<std::string, std::vector<Real>>>();
  all_or_none(communicator, [&] {
    for (const FieldArray& array : list_state(contents_of(settings))) {
      std::vector<Real>& values = (*arrays)[array.name];
      values.resize(box.volume());
      for (const Box& piece : engine.pieces()) {
        if (piece.empty()) continue;
        const std::vector<double> exact = engine.state(array.fields[0], piece);
        put(std::vector<Real>(exact.begin(), exact.end()).data(), piece, box, values);
      }
    }
  });
  saved.sites = [arrays, box, communicator](const FieldArray& array, const Box& wanted) {
    return fetch(arrays->at(array.name), box, wanted, communicator);
  };
}

}  // namespace

SavedState hold_state(const Engine& engine, const Case& settings, MPI_Comm communicator) {
  SavedState saved{engine.shared_state(), {}, {}, {}};
  all_or_none(communicator, [&] {
    saved.particles = [share = BodyShare{engine.particles(), engine.histories()}] { return share; };
    saved.reservoir = [all = engine.reservoirs(), communicator](int face, const Box& wanted) {
      return fetch(all[face].phase, all[face].layer, wanted, communicator);
    };
  });
  const bool single = settings.precision == Precision::single_precision;
  (single ? hold_sites<float> : hold_sites<double>)(engine, settings, communicator, saved);
  return saved;
}

}  // namespace kolloid::detail
