#include <tuple>

#include "kolloid/case/case_file.hpp"
#include "kolloid/case/writer.hpp"

#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

using namespace detail;

// Members are compared here, apart from the writer, so that one that it drops is seen.
auto members(const Face& f) {
  return std::tie(f.type, f.velocity, f.contact_angle, f.fluid, f.density);
}
auto members(const Shape& s) {
  return std::tie(s.type, s.fluid, s.centre, s.radius, s.axis, s.min, s.max);
}
auto members(const ListedParticle& p) {
  return std::tie(p.position, p.velocity, p.angular_velocity, p.orientation, p.radius,
                  p.contact_angle, p.image);
}
auto members(const std::array<Face, 2>& faces) {
  return std::pair(members(faces[0]), members(faces[1]));
}

template <class Items>
auto each(const Items& items) {
  std::vector<decltype(members(items[0]))> all;
  for (const auto& item : items) all.push_back(members(item));
  return all;
}

void expect_same(const ParticleGroup& a, const ParticleGroup& b) {
  const auto rest = [](const ParticleGroup& g) {
    return std::tie(g.radius, g.density, g.mass, g.contact_angle, g.volume_fraction, g.count,
                    g.file, g.motion, g.rotation, g.velocity, g.angular_velocity, g.force,
                    g.torque);
  };
  const auto janus = [](const ParticleGroup& g) {
    return g.janus ? Vector{g.janus->cap_angle, g.janus->cap, g.janus->rest} : Vector{};
  };
  EXPECT_TRUE(rest(a) == rest(b));
  EXPECT_TRUE(janus(a) == janus(b));
  EXPECT_TRUE(each(a.list) == each(b.list));
}

void expect_same(const Case& a, const Case& b) {
  const auto top = [](const Case& c) {
    return std::tie(c.name, c.precision, c.seed, c.domain.size, c.domain.ranks, c.run.steps,
                    c.run.max_wall_time, c.output.directory, c.output.snapshot_every,
                    c.output.stats_every, c.output.checkpoint_every);
  };
  const auto fluid = [](const Fluid& f) {
    return std::tie(f.model, f.collision, f.viscosity.red, f.viscosity.blue, f.density.red,
                    f.density.blue, f.surface_tension, f.perturbation, f.beta, f.body_force,
                    f.initial.fill, f.initial.red_fraction, f.initial.noise, f.initial.velocity);
  };
  const auto optional_parts = [](const Case& c) {
    const Geometry rock = c.domain.geometry.value_or(Geometry{});
    const Units units = c.units.value_or(Units{});
    const auto& contact = c.interactions.contact;
    const auto& lubrication = c.interactions.lubrication;
    return std::tuple(rock.file, rock.solid, rock.contact_angle, rock.contact_angles, units.spacing,
                      units.time_step, units.density, contact.stiffness, contact.gap,
                      lubrication ? lubrication->cutoff : 0);
  };
  EXPECT_TRUE(top(a) == top(b));
  EXPECT_TRUE(fluid(a.fluid) == fluid(b.fluid));
  EXPECT_TRUE(optional_parts(a) == optional_parts(b));
  EXPECT_TRUE(each(a.domain.boundaries) == each(b.domain.boundaries));
  EXPECT_TRUE(each(a.fluid.initial.shapes) == each(b.fluid.initial.shapes));
  ASSERT_EQ(a.particles.size(), b.particles.size());
  for (std::size_t i = 0; i < a.particles.size(); ++i) expect_same(a.particles[i], b.particles[i]);
}

Face random_face(Random& random, int axis, bool two) {
  Face face;
  face.type = static_cast<Face::Type>(random.whole(1, 3));
  if (face.type != Face::Type::pressure) face.velocity = random.vector(-0.1, 0.1);
  if (face.type == Face::Type::wall) face.velocity[axis] = 0;
  if (face.type == Face::Type::wall && two) face.contact_angle = random.real(0, 180);
  if (face.type == Face::Type::velocity && two)
    face.fluid = static_cast<Colour>(random.whole(0, 1));
  if (face.type == Face::Type::pressure && random.coin()) face.density = random.real(0.9, 1.1);
  return face;
}

Shape random_shape(Random& random) {
  Shape shape;
  shape.type = static_cast<Shape::Type>(random.whole(0, 2));
  shape.fluid = static_cast<Colour>(random.whole(0, 1));
  if (shape.type == Shape::Type::cylinder) shape.axis = random.whole(0, 2);
  if (shape.type == Shape::Type::box) {
    shape.min = random.vector(-1, 5);
    shape.max = random.vector(6, 30);
  } else {
    shape.centre = random.vector(0, 20);
    shape.radius = random.real(1, 9);
  }
  return shape;
}

Fluid random_fluid(Random& random) {
  Fluid fluid;
  fluid.model = static_cast<Fluid::Model>(random.whole(0, 1));
  fluid.collision = static_cast<Fluid::Collision>(random.whole(0, 1));
  fluid.viscosity.red = fluid.viscosity.blue = random.real(0.01, 1);
  fluid.density.red = fluid.density.blue = random.real(0.5, 2);
  fluid.body_force = random.vector(-1e-5, 1e-5);
  InitialState& initial = fluid.initial;
  initial.velocity = random.vector(-0.1, 0.1);
  if (!fluid.two_fluids()) return fluid;
  fluid.viscosity.red = random.real(0.01, 1);
  fluid.density.red = random.real(0.5, 2);
  fluid.surface_tension = random.real(0, 0.1);
  fluid.perturbation = static_cast<Fluid::Perturbation>(random.whole(0, 1));
  fluid.beta = random.real(0.1, 1);
  initial.fill = static_cast<InitialState::Fill>(random.whole(0, 3));
  if (initial.fill >= InitialState::Fill::random) initial.red_fraction = random.real(0, 1);
  if (initial.fill == InitialState::Fill::mixed) initial.noise = random.real(0, 0.1);
  for (int i = random.whole(0, 3); i > 0; --i) initial.shapes.push_back(random_shape(random));
  return fluid;
}

ListedParticle random_sphere(Random& random, bool two) {
  ListedParticle sphere;
  sphere.position = random.vector(0, 16);
  sphere.orientation = {random.real(0.1, 1), random.real(-1, 1), -1e-25, random.real(-1, 1)};
  if (random.coin()) sphere.velocity = random.vector(-0.1, 0.1);
  if (random.coin()) sphere.angular_velocity = random.vector(-0.01, 0.01);
  if (random.coin()) sphere.radius = random.real(1, 2);
  if (random.coin() && two) sphere.contact_angle = random.real(0, 180);
  if (random.coin()) sphere.image = {random.whole(-9, 9), 0, random.whole(-9, 9)};
  return sphere;
}

ParticleGroup random_group(Random& random, bool two) {
  ParticleGroup group;
  group.radius = random.real(1, 2);
  (random.coin() ? group.density : group.mass.emplace()) = random.real(0.5, 50);
  if (two)
    (random.coin() ? group.contact_angle : group.janus.emplace(Janus{70, 0, 100.5}).cap) =
        random.real(0, 180);
  const int source = random.whole(0, 2);
  if (source == 0) group.volume_fraction = random.real(0, 0.1);
  if (source == 1) group.count = random.whole(0, 5);
  for (int i = 0; source == 2 && i < 3; ++i) group.list.push_back(random_sphere(random, two));
  group.motion = static_cast<ParticleGroup::Motion>(random.whole(0, 1));
  group.rotation = random.coin();
  group.velocity = random.vector(-0.1, 0.1);
  group.angular_velocity = random.vector(-0.01, 0.01);
  if (group.motion == ParticleGroup::Motion::free) group.force = random.vector(-1, 1);
  if (group.motion == ParticleGroup::Motion::free && group.rotation)
    group.torque = random.vector(-1, 1);
  return group;
}

class CaseRoundTripReader : public InFolder {
 protected:
  Case random_case(Random& random) const {
    const std::vector<std::string> names{"", "null", "<a> & \"b\" 'c' \\ #: [\n\t",
                                         "\u00E9\u00A0\u2028\x7F\U0001F600"};
    Case settings;
    settings.name = names[random.below(names.size())];
    settings.precision = static_cast<Precision>(random.whole(0, 1));
    settings.seed = random.below(UINT64_MAX);
    settings.fluid = random_fluid(random);
    const bool two = settings.fluid.two_fluids();
    Domain& domain = settings.domain;
    domain.size = {random.whole(16, 20), random.whole(16, 20), random.whole(16, 20)};
    if (random.coin()) domain.ranks = Index{1, 2, random.whole(1, 3)};
    for (int axis = 0; axis < 3; ++axis) {
      if (random.coin())
        domain.boundaries[axis] = {random_face(random, axis, two), random_face(random, axis, two)};
    }
    if (random.coin()) {
      const auto file = write("rock #1.raw", std::string(Box{{}, domain.size}.volume(), '\0'));
      domain.geometry =
          Geometry{file.string(), open_voxels(file, domain.size), {3, 255}, two ? 70.0 : 90.0, {}};
      if (two) domain.geometry->contact_angles[3] = random.real(0, 180);
    }
    for (int i = random.whole(0, 3); i > 0; --i)
      settings.particles.push_back(random_group(random, two));
    settings.interactions = {{random.real(0, 9), random.real(-1, 1)}, std::nullopt};
    if (random.coin()) settings.interactions.lubrication = {random.real(0.1, 2)};
    settings.run.steps = random.whole(0, 1 << 30) * std::int64_t{1000};
    if (random.coin()) settings.run.max_wall_time = random.real(1e-6, 1e-4);
    settings.output = {"out: 1", random.whole(0, 99), random.whole(0, 99), random.whole(0, 99)};
    if (random.coin())
      settings.units = Units{random.real(1e-9, 1), random.real(1e-9, 1), random.real(1, 1e3)};
    return settings;
  }
};

TEST_F(CaseRoundTripReader, WrittenCasesReadBackToTheSameBits) {
  for (unsigned seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const Case settings = random_case(random);
    const std::string text = case_to_yaml(settings);
    SCOPED_TRACE(text);
    expect_same(settings, read_case(write("out/case.yaml", text)));
  }
}

TEST_F(CaseRoundTripReader, FilesAreFoundFromTheOutputFolder) {
  write("data/spheres.csv", "1 2 3\n7 8 9\n11 12 13\n");
  const Case settings =
      read_case(write("cases/a.yaml",
                      "domain: {size: [16, 16, 16]}\nfluid: {model: single}\nrun: {steps: 1}\n"
                      "particles: [{radius: 2, file: '..\\data\\spheres.csv', count: 2}]\n"));
  ASSERT_EQ(settings.particles[0].list.size(), 2U);
  EXPECT_EQ(settings.particles[0].list[1].position, (Vector{7, 8, 9}));
  expect_same(settings, read_case(write("far/away/case.yaml", case_to_yaml(settings))));
}

TEST_F(CaseRoundTripReader, DamagedCasesAreRefusedOrStillValid) {
  int refused = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    Random random(seed);
    const auto file = write("case.yaml", random.damage(case_to_yaml(random_case(random))));
    const std::string message = error_of([&] { validate(read_case(file)); });
    if (!message.empty()) {
      EXPECT_THAT(message, testing::StartsWith(file.string()));
    }
    refused += message.empty() ? 0 : 1;
  }
  EXPECT_GT(refused, 300);  // the rest is damage to digits and names
}

std::size_t count_values(const YamlNode& node) {
  std::size_t count = node.key.empty() ? 1 : 2;
  for (const YamlNode& child : node.children) count += count_values(child);
  return count;
}

TEST(CaseLimitsReader, TheLargestCaseIsWrittenWithinThem) {
  const double x = -1.2345678901234567e-100;  // no number is longer
  const Vector v{x, x, x};
  const int i = -1000000000;
  const ListedParticle sphere{v, v, v, {x, x, x, x}, -x, -x, {i, i, i}};
  Case settings;
  settings.fluid.model = Fluid::Model::colour_gradient;
  std::size_t bytes = 100000;  // for all that does not repeat
  std::size_t values = 2000;
  const auto measure = [&](std::size_t times, const auto& add_one) {
    add_one();
    const std::string before = case_to_yaml(settings);
    add_one();
    const std::string after = case_to_yaml(settings);
    bytes += times * (after.size() - before.size());
    values += times * (count_values(parse_yaml(after, "")) - count_values(parse_yaml(before, "")));
  };
  measure(case_limits::shapes, [&] {
    settings.fluid.initial.shapes.push_back({Shape::Type::box, Colour::blue, v, x, 0, v, v});
  });
  measure(case_limits::groups, [&] {
    settings.particles.push_back({x,
                                  x,
                                  {},
                                  x,
                                  Janus{x, x, x},
                                  x,
                                  {},
                                  {},
                                  "",
                                  ParticleGroup::Motion::prescribed,
                                  false,
                                  v,
                                  v,
                                  v,
                                  v});
  });
  settings.particles[0].volume_fraction.reset();
  measure(case_limits::listed_spheres, [&] { settings.particles[0].list.push_back(sphere); });
  EXPECT_LE(bytes, case_limits::bytes);
  EXPECT_LE(values, case_limits::values);
}

}  // namespace
}  // namespace kolloid::reader_tests
