#include "kolloid/selftest/two_set_model.hpp"

#include <cmath>
#include <numeric>

#include "kolloid/selftest/sites.hpp"

namespace kolloid::detail::selftest {
namespace {

struct Direction {
  Vector c;
  double length, w, b;
};

double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

const std::vector<Direction> directions = [] {
  constexpr std::array w{1.0 / 3, 1.0 / 18, 1.0 / 36};
  constexpr std::array b{-2.0 / 9, 1.0 / 54, 1.0 / 27};
  std::vector<Direction> all;
  for (const double z : {-1, 0, 1}) {
    for (const double y : {-1, 0, 1}) {
      for (const double x : {-1, 0, 1}) {
        const auto square = static_cast<int>(x * x + y * y + z * z);
        if (square < 3) all.push_back({{x, y, z}, std::sqrt(square), w[square], b[square]});
      }
    }
  }
  return all;
}();

double equilibrium(const Direction& d, double density, const Vector& u) {
  const double cu = dot(d.c, u);
  return d.w * density * (1 + 3 * cu + 4.5 * cu * cu - 1.5 * dot(u, u));
}

/// What the tension adds to both colours, over T = omega sigma |G| / 2.
double isotropic_perturbation(const Direction& d, const Vector& n) {
  const Vector& c = d.c;
  const double squares =
      dot({c[0] * n[0], c[1] * n[1], c[2] * n[2]}, {c[0] * n[0], c[1] * n[1], c[2] * n[2]});
  if (d.length == 0) return 1.5;
  if (d.length == 1) return 0.75 * squares - 5.0 / 12;
  return 1.0 / 24 - squares / 8 + (dot(c, n) * dot(c, n) - squares) / 8;
}

double sum(const std::array<double, 19>& f) { return std::accumulate(f.begin(), f.end(), 0.0); }

}  // namespace

TwoSetModel::TwoSetModel(const Index& size, Fluid fluid, const Fields& start)
    : size_(size), fluid_(std::move(fluid)), red_(start.density.size()), blue_(red_.size()) {
  for (std::size_t s = 0; s < red_.size(); ++s) {
    const double density = start.density[s];
    const double share = fluid_.two_fluids() ? (1 + start.phase[s]) / 2 : 0;
    Vector u;  // of the populations, which lag the physical velocity by half a step's force
    for (int a = 0; a < 3; ++a)
      u[a] = start.velocity[3 * s + a] - fluid_.body_force[a] / 2 / density;
    for (int i = 0; i < 19; ++i) {
      red_[s][i] = equilibrium(directions[i], share * density, u);
      blue_[s][i] = equilibrium(directions[i], (1 - share) * density, u);
    }
  }
}

std::size_t TwoSetModel::neighbour(const Index& site, int direction) const {
  Index to;
  for (int a = 0; a < 3; ++a) {
    to[a] = (site[a] + static_cast<int>(directions[direction].c[a]) + size_[a]) % size_[a];
  }
  return offset_of(to, size_);
}

Fields TwoSetModel::fields() const {
  Fields fields;
  for (std::size_t s = 0; s < red_.size(); ++s) {
    const double density = sum(red_[s]) + sum(blue_[s]);
    fields.density.push_back(density);
    if (fluid_.two_fluids()) fields.phase.push_back((sum(red_[s]) - sum(blue_[s])) / density);
    for (int a = 0; a < 3; ++a) {
      double momentum = fluid_.body_force[a] / 2;
      for (int i = 0; i < 19; ++i) momentum += (red_[s][i] + blue_[s][i]) * directions[i].c[a];
      fields.velocity.push_back(momentum / density);
    }
  }
  return fields;
}

void TwoSetModel::step() {
  const Fields now = fields();
  const Vector& force = fluid_.body_force;
  std::vector<Populations> next_red(red_.size()), next_blue(red_.size());
  for_each_site({{}, size_}, [&](const Index& site, std::size_t s) {
    const double red = sum(red_[s]);
    const double blue = sum(blue_[s]);
    const double density = red + blue;
    const Vector u{now.velocity[3 * s], now.velocity[3 * s + 1], now.velocity[3 * s + 2]};
    const double viscosity = density / (red / fluid_.viscosity.red + blue / fluid_.viscosity.blue);
    const double omega = 2 / (6 * viscosity + 1);

    Vector gradient{};
    for (int i = 0; i < 19 && fluid_.two_fluids(); ++i) {
      const Direction& d = directions[i];
      for (int a = 0; a < 3; ++a) gradient[a] += 3 * d.w * d.c[a] * now.phase[neighbour(site, i)];
    }
    const double steepness = std::sqrt(dot(gradient, gradient));
    Vector normal{};
    for (int a = 0; a < 3 && dot(gradient, gradient) >= 1e-24; ++a)
      normal[a] = gradient[a] / steepness;
    const double amplitude = 9.0 / 4 * omega * fluid_.surface_tension;

    for (int i = 0; i < 19; ++i) {
      const Direction& d = directions[i];
      const double along = dot(d.c, normal);
      const double perturbation =
          fluid_.perturbation == Fluid::Perturbation::lbcuda
              ? amplitude / 2 * steepness * (d.w * along * along - d.b)
              : amplitude / 9 * steepness * isotropic_perturbation(d, normal);
      const auto collide = [&](double f, double own_density) {
        return f + omega * (equilibrium(d, own_density, u) - f) + perturbation;
      };
      const double guo =
          (1 - omega / 2) * d.w *
          (3 * (dot(d.c, force) - dot(u, force)) + 9 * dot(d.c, u) * dot(d.c, force));
      const double total = collide(red_[s][i], red) + collide(blue_[s][i], blue) + guo;
      const double cosine = d.length > 0 ? along / d.length : 0;
      const double sorted =
          fluid_.beta * red * blue / (density * density) * cosine * equilibrium(d, density, {});
      next_red[neighbour(site, i)][i] = red / density * total + sorted;
      next_blue[neighbour(site, i)][i] = blue / density * total - sorted;
    }
  });
  red_.swap(next_red);
  blue_.swap(next_blue);
}

}  // namespace kolloid::detail::selftest
