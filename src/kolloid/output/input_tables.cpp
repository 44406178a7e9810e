#include "kolloid/output/input_tables.hpp"

#include <cmath>

namespace kolloid::detail {
namespace {

template <class Listed, class Visit>
void for_each_member(Listed& one, Visit& visit) {
  visit(one.position);
  visit(one.velocity);
  visit(one.angular_velocity);
  visit(one.orientation);
  visit(one.radius);
  visit(one.contact_angle);
  visit(one.image);
  visit(one.semi_axes);
}

struct Pack {
  std::vector<double> values;

  void operator()(double value) { values.push_back(value); }
  template <class T, std::size_t N>
  void operator()(const std::array<T, N>& vector) {
    values.insert(values.end(), vector.begin(), vector.end());
  }
  template <class T>
  void operator()(const std::optional<T>& value) {
    if (value) return (*this)(*value);
    values.insert(values.end(), sizeof(T) / sizeof(double), NAN);
  }
};

struct Unpack {
  std::vector<double>::const_iterator next;

  std::size_t index() { return static_cast<std::size_t>(*next++); }
  void operator()(double& value) { value = *next++; }
  template <class T, std::size_t N>
  void operator()(std::array<T, N>& vector) {
    for (T& value : vector) value = static_cast<T>(*next++);
  }
  template <class T>
  void operator()(std::optional<T>& value) {
    if (!std::isnan(*next)) return (*this)(value.emplace());
    next += sizeof(T) / sizeof(double);
  }
};

static_assert(sizeof(ListedParticle) == 200, "A new member needs its columns above");

}  // namespace

std::vector<double> pack_lists(const Case& settings) {
  Pack pack;
  for (std::size_t n = 0; n < settings.particles.size(); ++n) {
    for (const ListedParticle& one : settings.particles[n].list) {
      pack(static_cast<double>(n));
      for_each_member(one, pack);
    }
  }
  return pack.values;
}

void unpack_lists(const std::vector<double>& rows, Case& settings) {
  for (Unpack unpack{rows.begin()}; unpack.next < rows.end();) {
    ParticleGroup& group = settings.particles.at(unpack.index());
    group.count.reset();
    for_each_member(group.list.emplace_back(), unpack);
  }
}

std::vector<double> pack_potentials(const Case& settings) {
  Pack pack;
  for (std::size_t n = 0; n < settings.interactions.pairs.size(); ++n) {
    for (const auto& row : settings.interactions.pairs[n].table) {
      pack(static_cast<double>(n));
      pack(row);
    }
  }
  return pack.values;
}

void unpack_potentials(const std::vector<double>& rows, Case& settings) {
  for (Unpack unpack{rows.begin()}; unpack.next < rows.end();) {
    PairPotential& pair = settings.interactions.pairs.at(unpack.index());
    unpack(pair.table.emplace_back());
  }
}

}  // namespace kolloid::detail
