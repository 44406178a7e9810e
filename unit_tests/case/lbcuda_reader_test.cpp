#include <fmt/format.h>

#include "kolloid/case/case_file.hpp"
#include "kolloid/case/lbcuda/convert.hpp"
#include "kolloid/case/writer.hpp"
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

using detail::case_to_yaml;
using testing::HasSubstr;

const std::string positional =
    "700\t! steps\n70 print\n350\n5\n0.01 0 -2d-2\nYES 2\n0, 0, -1d-1\nMAX_PARTICLE_VEL "
    "0.3\nYES\n0.5 0 0\n";
const std::string namelist =
    "&simulation\n nIter = 700, NITEROUT=70 ! a/b\n nIterVTK=350 initType=5 /\n"
    "&FLUID vx=0.01, vz=-2D-2\n&END\n"
    "&particle\nwithParticles=T\nnumAtoms=2\nlrotate=.TRUE.\next_fzz=-1d-1\next_tqx=.5\nmax_vel=0."
    "3\n/\n";

std::string with(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

class LbcudaReader : public InFolder {
 protected:
  std::string convert(const std::string& text, int size = 32) const {
    write("input.xyz", "3\nread list\nC 1 2 3\nC 17 18 32\nC 17 18 31\n");
    return detail::convert_lbcuda(write("input.dat", text), size);
  }
  Case converted(const std::string& text) const {
    return read_case(write("elsewhere/case.yaml", convert(text)));
  }
};

TEST_F(LbcudaReader, CarriesOverEachItem) {
  const Case found = converted(positional);
  EXPECT_EQ(found.domain.size, (Index{32, 32, 32}));
  EXPECT_EQ(found.run.steps, 700);
  EXPECT_EQ(found.output.stats_every, 70);
  EXPECT_EQ(found.output.snapshot_every, 350);
  EXPECT_EQ(found.fluid.viscosity.red, 1.0 / 6);
  EXPECT_EQ(found.fluid.surface_tension, 0.1);
  EXPECT_EQ(found.fluid.beta, 0.999);
  EXPECT_EQ(found.fluid.perturbation, Fluid::Perturbation::lbcuda);
  EXPECT_EQ(found.fluid.initial.velocity, (Vector{0.01, 0, -0.02}));
  const ParticleGroup& group = found.particles.at(0);
  ASSERT_EQ(group.list.size(), 2U);
  EXPECT_EQ(group.list[1].position, (Vector{16.5, 17.5, 31.5}));
  EXPECT_EQ(group.radius, 5.5);
  EXPECT_EQ(group.mass, 1500);
  EXPECT_TRUE(group.janus && group.janus->cap < 90 && group.rotation);
  EXPECT_EQ(group.force, (Vector{0, 0, -0.1}));
  EXPECT_EQ(group.torque, (Vector{0.5, 0, 0}));
  EXPECT_EQ(found.interactions.contact.stiffness, 10);
  EXPECT_EQ(found.interactions.contact.gap, -0.5);
  EXPECT_THAT(convert(positional), HasSubstr("# - MAX_PARTICLE_VEL"));
}

TEST_F(LbcudaReader, EachFormAndEncodingGivesTheSameCase) {
  const std::string expected = case_to_yaml(converted(positional));
  for (const std::string& text :
       {positional, namelist, "My run 2\n" + positional, "My run\n" + namelist}) {
    for (const std::string& saved : as_saved(text))
      EXPECT_EQ(case_to_yaml(converted(saved)), expected) << saved;
  }
  const std::string drop = with(positional, "\n5\n", "\n1\n");
  const std::string no_type = with(positional, "\n5\n", "\n");
  for (const std::string& old : {no_type, with(drop, "MAX_PARTICLE_VEL 0.3\n", ""),
                                 with(no_type, "MAX_PARTICLE_VEL 0.3\n", "")}) {
    EXPECT_EQ(case_to_yaml(converted(old)), case_to_yaml(converted(drop))) << old;
  }
}

TEST_F(LbcudaReader, BuildsEachStartType) {
  const auto start = [&](const char* type) {
    return converted(with(namelist, "initType=5", type)).fluid.initial;
  };
  const Shape drop = start("initType=1").shapes.at(0);
  EXPECT_TRUE(drop.type == Shape::Type::sphere && drop.fluid == Colour::red && drop.radius == 4);
  EXPECT_EQ(drop.centre, (Vector{16, 16, 16}));
  const InitialState slab = start("initType=2");
  EXPECT_TRUE(slab.fill == InitialState::Fill::red && slab.shapes.at(0).fluid == Colour::blue);
  EXPECT_EQ(slab.shapes.at(0).min, (Vector{0, 0, 4}));
  EXPECT_EQ(slab.shapes.at(0).max, (Vector{32, 32, 20}));
  const Shape thread = start("initType=5").shapes.at(0);
  EXPECT_TRUE(thread.type == Shape::Type::cylinder && thread.axis == 2 && thread.radius == 4);
  EXPECT_EQ(start("initType=6").noise, 1e-4);
  EXPECT_THAT(convert(with(namelist, "initType=5", "initType=3")), HasSubstr("binary dumps"));
}

TEST_F(LbcudaReader, RandomFluidsReadBack) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Vector u = random.vector(-0.1, 0.1);
    const Vector a = random.vector(0.6, 2);
    const Fluid found =
        converted(
            fmt::format(
                "&simulation nIter=1 /\n&fluid vx={},vy={},vz={}\ndensR={} tauR={} tauB={} /\n",
                u[0], u[1], u[2], a[0], a[1], a[2]))
            .fluid;
    EXPECT_EQ(found.initial.velocity, u);
    EXPECT_EQ((Vector{found.density.red, found.viscosity.red, found.viscosity.blue}),
              (Vector{a[0], (a[1] - 0.5) / 3, (a[2] - 0.5) / 3}));
  }
}

TEST_F(LbcudaReader, SaysWhatItLeavesOutOrRefuses) {
  EXPECT_THAT(convert(with(namelist, "vx=", "tauRR=2 vx=")), HasSubstr("'tauRR' on line 4"));
  EXPECT_THAT(convert(with(namelist, ".TRUE.", "F")), HasSubstr("rotation is off"));
  EXPECT_THAT(convert(positional, 24), HasSubstr("beyond --size 24"));
  EXPECT_THAT(error_of([&] { convert(positional, 0); }), HasSubstr("--size"));
  for (const auto& refusal : std::vector<Refusal>{
           {"", "ends before the number of steps"},
           {with(positional, "0.5 0 0\n", ""), "ends before the torque"},
           {with(positional, "700", "7OO"), "input.dat:1:"},
           {with(positional, "0.01 0", "0,01 0"), ":5: the velocity has a decimal comma"},
           {with(positional, "YES 2", "YES 4"), "input.xyz has 3"},
           {with(positional, "YES 2", "YES 3"), "overlap"},
           {with(positional, "\n5\n", "\n7\n"), "start type must be"},
           {with(namelist, "0.01,", "0,01"), ":4: vx takes one value"},
           {with(namelist, "vz", "VX"), ":4: 'VX' is repeated"},
           {with(namelist, "vx=", "tauR=0.5 vx="), "tauR: must be above 0.5"},
           {with(namelist, "vx=0.01", "vx=1/100"), "fraction"},
           {with(namelist, "0.3\n/\n", "0.3\n"), "not closed"},
           {with(namelist, "nIter = 700,", ""), "nIter is missing"}}) {
    EXPECT_THAT(error_of([&] { convert(refusal.input); }), HasSubstr(refusal.message))
        << refusal.input;
  }
}

TEST_F(LbcudaReader, DamageIsRefusedOrGivesACaseThatReads) {
  int refused = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    Random random(seed);
    std::string text;
    const std::string damaged = random.damage(seed % 2 == 0 ? positional : namelist);
    if (!error_of([&] { text = convert(damaged); }).empty()) ++refused;
    if (text.empty()) continue;
    EXPECT_EQ(error_of([&] { read_case(write("case.yaml", text)); }), "") << text;
  }
  EXPECT_GT(refused, 300);  // the rest is damage to digits, names and comments
}

}  // namespace
}  // namespace kolloid::reader_tests
