#include <algorithm>
#include <map>

#include "kolloid/case/case_file.hpp"
#include "kolloid/case/restart.hpp"
#include "kolloid/case/writer.hpp"
#include "kolloid/case/yaml_tree.hpp"
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

using detail::case_to_yaml;
using testing::AllOf;
using testing::HasSubstr;
using Strings = std::vector<std::string>;

const std::string two =
    "domain: {size: [20, 24, 28]}\nrun: {steps: 10}\nfluid:\n  model: colour_gradient\n";
const std::string one = "domain: {size: [20, 24, 28]}\nrun: {steps: 10}\nfluid:\n  model: single\n";

std::string repeat(const std::string& text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

class CaseReader : public InFolder {
 protected:
  Case read(const std::string& text, const Strings& overrides = {}) const {
    return read_case(write("case.yaml", text), overrides);
  }
  std::string error(const std::string& text, const Strings& overrides = {}) const {
    return error_of([&] { read(text, overrides); });
  }
  void expect_refused(const std::vector<Refusal>& refusals) const {
    for (const auto& [text, message] : refusals) {
      EXPECT_THAT(error(text), HasSubstr(message)) << text.substr(0, 300);
    }
  }
};

TEST_F(CaseReader, FillsInTheDefaults) {
  const Case found = read(two);
  EXPECT_EQ(found.domain.size, (Index{20, 24, 28}));
  EXPECT_EQ(found.run.steps, 10);
  EXPECT_EQ(found.fluid.viscosity.red, 1.0 / 6);
  EXPECT_EQ(found.fluid.surface_tension, 0.03);
  EXPECT_EQ(found.output.stats_every, 100);
  EXPECT_TRUE(found.domain.periodic(0) && found.interactions.lubrication &&
              found.particles.empty());
}

TEST_F(CaseReader, ReadsShortForms) {
  write("rock.raw", std::string(20 * 24 * 28, '\0'));
  const Case found = read(two + "particles:\n- {radius: 2, janus: true, list: [[1, 2, 3]]}\n",
                          {"domain.boundaries={y: wall, z: {type: wall, contact_angle: 60}}",
                           "domain.geometry={file: rock.raw, solid: -1, contact_angle: {-1: 45}}",
                           "interactions.lubrication=off", "fluid.viscosity={red: 1/8}"});
  EXPECT_EQ(found.domain.boundaries[1][1].type, Face::Type::wall);
  EXPECT_EQ(found.domain.boundaries[2][0].contact_angle, 60);
  EXPECT_EQ(found.domain.boundaries[2][1].contact_angle, 60);
  EXPECT_EQ(found.domain.geometry->solid, std::vector{255});
  EXPECT_EQ(found.domain.geometry->contact_angles.at(255), 45);
  EXPECT_EQ(found.particles[0].list[0].position, (Vector{1, 2, 3}));
  EXPECT_EQ(found.particles[0].janus->rest, 135);
  EXPECT_EQ(found.fluid.viscosity.red, 0.125);
  EXPECT_EQ(found.fluid.viscosity.blue, 1.0 / 6);
  EXPECT_FALSE(found.interactions.lubrication);
}

TEST_F(CaseReader, GivesTheSameForEachSpellingAndEncoding) {
  const std::string clean =
      "domain: {size: [20, 24, 28]}\nrun: {steps: 100000}\nfluid:\n  model: colour_gradient\n"
      "  body_force: [0.0001, 0, 0]\n  initial:\n    shapes:\n"
      "      - {type: sphere, centre: [1, 2, 3], radius: 6}\n"
      "      - {type: sphere, centre: [1, 2, 3], radius: 7}\n";
  const std::string expected = case_to_yaml(read(clean));
  for (const std::string& saved : as_saved(clean)) EXPECT_EQ(case_to_yaml(read(saved)), expected);
  EXPECT_EQ(
      case_to_yaml(read(
          "---\nDomain: {SIZE: [2e1, 24.0, '28']}\nrun: {steps: 1e5}\nFluid:\n"
          "\u00A0 Model: Color_Gradient\n  Body-Force: [1d-4,\n\t0, 0]\n  initial:\n    shapes:\n"
          "      - &drop {type: SPHERE, center: [1,2,3], radius: 6}  # it's a drop [\n"
          "      - {<<: *drop, radius: 7}\nparticles:\n...\n")),
      expected);
}

TEST_F(CaseReader, NamesTheLineAndTheCure) {
  expect_refused({
      {two + "  viscosty: 0.1\n",
       "case.yaml:5: fluid.viscosty: unknown key; did you mean 'viscosity'?"},
      {two + "  tension: 1\n", "did you mean 'surface_tension'?"},
      {two + "  region: 1\n", "fluid.region: unknown key. The keys here are"},
      {two + "  sigma_tension: 1\n", "did you mean 'surface_tension'?"},
      {two + "  collision: bkg\n",
       ":5: fluid.collision: unknown choice 'bkg'; did you mean 'bgk'?"},
      {two + "\n  beta: 1.5\n", ":6: fluid.beta: must be above 0 and at most 1, but is 1.5"},
      {two + "  beta: 0.5\n  BETA: 0.6\n", ":6: duplicate key 'BETA'"},
      {two + "  beta: 0,5\n", ":5: fluid.beta: '0,5' has a decimal comma"},
      {two + "  density: {red: 1,5, blue: 1,5}\n", ":5: red: '1,5' has a decimal comma"},
      {two + "  body_force: [0,01, 0, 0]\n", "decimal comma"},
      {two + "  beta:\n", ":5: fluid.beta: has no value"},
      {two + "  beta: .nan\n", "not a finite number"},
      {two + "\tbeta: 0.5\n", ":5: the line is indented with a tab"},
      {two + "name: \"open\nseed: 3\n", ":5: this quote is never closed"},
      {two + "name: M\xFCller\n", "save the file as UTF-8"},
      {two + "  body_force: [0, 0, 0\n", "not valid YAML"},
      {two + "---\nseed: 2\n", ":5: a second document"},
      {two + "seed: -1\n", ":5: seed: must be from 0"},
      {two + "output: {stats_every: 10.000}\n", "thousands separator"},
      {two + "output: {stats_every: 2.5}\n", "whole number"},
      {two + "output: {stats_every:5}\n", "a colon and a space"},
      {two + "particles: {radius: 2, count: 1}\n", "start each with a dash"},
      {two + "particles:\n- radius: 2\n", ":6: particles.0: needs one of"},
      {two + "particles:\n- {count: 2}\n", ":6: particles.0.radius: is required"},
      {two + "particles:\n- {radius: 2, count: 2, volume_fraction: 0.1}\n", "keep just one"},
      {two + "particles:\n- radius: 2\n  file: none.xyz\n", ":7: particles.0.file: cannot find"},
      {two + "particles:\n- radius: 2\n  file: .\n", "is a folder"},
      {two + "particles:\n- radius: 2\n  list:\n  - position: [1, 1, 1]\n    orientation: [0, 0, "
             "0, 0]\n",
       ":9: particles.0.list.0.orientation"},
      {"fluid: {model: single}\nrun: {steps: 1}\n", "domain.size: is required"},
      {"# nothing\n", "the file is empty"},
      {",\n", "not valid YAML"},
  });
  EXPECT_THAT(error_of([&] { read_case(folder / "none.yaml"); }), HasSubstr("cannot open"));
}

TEST_F(CaseReader, RefusesKeysWithoutEffect) {
  const auto group = [](const std::string& keys) {
    return "particles: [{radius: 2, count: 1, " + keys + "}]\n";
  };
  for (const std::string& text :
       {one + "  surface_tension: 0.1\n", one + "  beta: 0.9\n", one + "  perturbation: lbcuda\n",
        one + "  initial: {fill: random}\n", one + "  initial: {shapes: [{type: sphere}]}\n",
        one + group("contact_angle: 60"), one + group("janus: {}"),
        two + "  initial: {red_fraction: 0.3}\n", two + "  initial: {fill: random, noise: 0.1}\n",
        two + "  initial: {shapes: [{type: box, radius: 2}]}\n", two + group("mass: 9, density: 2"),
        two + group("janus: {}, contact_angle: 60"),
        two + group("motion: prescribed, force: [1, 0, 0]"),
        two + group("rotation: false, torque: [1, 0, 0]")}) {
    EXPECT_THAT(error(text), AllOf(HasSubstr("case.yaml:5:"), HasSubstr("has no effect"))) << text;
  }
  for (const std::string face :
       {"{type: wall, density: 1}", "{type: wall, fluid: red}",
        "{type: pressure, velocity: [0, 0.1, 0]}", "{type: pressure, contact_angle: 60}"}) {
    EXPECT_THAT(error(two, {"domain.boundaries.x=" + face}), HasSubstr("has no effect")) << face;
  }
  EXPECT_EQ(
      error(one +
            "  surface_tension: 0.03\n  beta: 0.7\n  initial: {fill: blue, red_fraction: 0.5}\n" +
            group("contact_angle: 90, motion: prescribed, rotation: true, force: [0, 0, 0]")),
      "");
}

TEST_F(CaseReader, AppliesOverridesInOrder) {
  const std::string text = two + "  beta: 0.5\nparticles:\n- &g {radius: 2, count: 1}\n- *g\n";
  const Case found =
      read(text, {"run.steps=5", "Run.Steps=1e3", "particles.1.radius=3", "particles[0].count=4",
                  "particles.2={radius: 4, count: 2}", "domain.size.2=30", "fluid.beta=null",
                  "name=a: b #1", "run.max_wall_time=2h", "seed=18446744073709551615"});
  EXPECT_EQ(found.run.steps, 1000);
  EXPECT_EQ(found.run.max_wall_time, 7200);
  ASSERT_EQ(found.particles.size(), 3U);
  EXPECT_EQ(found.particles[0].radius, 2);  // an alias is a copy
  EXPECT_EQ(found.particles[0].count, 4);
  EXPECT_EQ(found.particles[1].radius, 3);
  EXPECT_EQ(found.domain.size[2], 30);
  EXPECT_EQ(found.fluid.beta, 0.7);
  EXPECT_EQ(found.name, "a: b #1");
  EXPECT_EQ(found.seed, UINT64_MAX);
  for (const std::string flag :
       {"fluid.beta=2", "fluid.bta=1", "run.steps", "run.steps=", "=3", "particles.5.radius=2",
        "particles.radius=2", "fluid.beta.red=1", "domain.size.0=0", "domain.size=[1, 2",
        "flud.beta=1", "seed=null"}) {
    EXPECT_THAT(error(text, {"run.steps=7", flag}), testing::StartsWith("--set " + flag + ":"));
  }
}

TEST_F(CaseReader, OverridingOneColourKeepsTheOther) {
  const Fluid fluid = read(two + "  viscosity: 0.1\n", {"fluid.viscosity.red=0.2"}).fluid;
  EXPECT_EQ(fluid.viscosity.red, 0.2);
  EXPECT_EQ(fluid.viscosity.blue, 0.1);
}

TEST_F(CaseReader, TextIsAlwaysUtf8) {
  EXPECT_EQ(read(two + R"(name: "a\_b")").name, "a\u00A0b");
  EXPECT_THAT(error(two, {"name=M\xFCller"}), HasSubstr("must be in UTF-8"));
}

TEST_F(CaseReader, ConvertsUnits) {
  // The lattice unit of mass is 1e-6 kg, and so that of force is 1e-3 N.
  const std::string text =
      "units: {spacing: 1 mm, time_step: 1e-3, density: 1 g/cm^3}\n"
      "domain: {size: [2 cm, 24, 0.028 m]}\nrun: {steps: 2 s}\n"
      "fluid: {model: colour_gradient, surface_tension: 30 mN/m, density: {red: 2000 kg/m^3},\n"
      "        viscosity: {red: 0.2 Pa s, blue: 50 cSt}, body_force: [0, 0, -10 N/m^3]}\n"
      "particles: [{radius: 2.5 mm, count: 1, mass: 0.1 g, force: [2 mN, 0, 0], torque: [3 uN m, "
      "0, 0],\n"
      "             velocity: [1 cm/s, 0, 0], angular_velocity: [4 rad/s, 0, 0]}]\n";
  const Case found = read(text);
  EXPECT_EQ(found.domain.size, (Index{20, 24, 28}));
  EXPECT_EQ(found.run.steps, 2000);
  const ParticleGroup& group = found.particles[0];
  for (const auto& [value, expected] : {std::pair{found.fluid.surface_tension, 0.03},
                                        {found.fluid.density.red, 2},
                                        {found.fluid.viscosity.red, 0.1},
                                        {found.fluid.viscosity.blue, 0.05},
                                        {found.fluid.body_force[2], -1e-5},
                                        {group.radius, 2.5},
                                        {*group.mass, 100},
                                        {group.force[0], 2},
                                        {group.torque[0], 3},
                                        {group.velocity[0], 0.01},
                                        {group.angular_velocity[0], 0.004}}) {
    EXPECT_NEAR(value / expected, 1, 1e-14);  // a few roundings
  }
  for (const auto& [flag, message] :
       std::vector<Refusal>{{"units=null", "needs `units:"},
                            {"fluid.surface_tension=3 mm", "use one like N/m"},
                            {"fluid.beta=1 m", "plain number"},
                            {"domain.size.0=20.5 mm", "whole number of site"},
                            {"units.spacing=0", "units.spacing: must be"},
                            {"run.steps=1 ns", "less than one time step"},
                            {"fluid.body_force=[1, 0, 2 N/m^3]", "give each its unit"}}) {
    EXPECT_THAT(error(text, {flag}), HasSubstr(message));
  }
}

TEST_F(CaseReader, KeepsToItsLimits) {
  std::string laughs = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 12; ++i) {
    const std::string name = "a" + std::to_string(i);
    laughs += name + ": &" + name + " [" + repeat("*a" + std::to_string(i - 1) + ", ", 9) + "]\n";
  }
  expect_refused({{laughs, "limit of 1000000 values"},
                  {"a: &a [*a]\n", "cannot contain itself"},
                  {"a: " + std::string(100000, '['), "deeper than the limit of 16"},
                  {repeat("- ", 100000), "deeper than the limit of 16"},
                  {"a: [" + repeat("1,", 1100000) + "]\n", "limit of 1000000 values"},
                  {two + "name: " + std::string(5000, 'x'), "limit of 4096 bytes"},
                  {two + "particles: [&g {radius: 1, count: 0}" + repeat(", *g", 2000) + "]\n",
                   "the limit is 2000"}});
  const auto large = write("large.yaml", "");
  std::filesystem::resize_file(large, detail::case_limits::bytes + 1);
  EXPECT_THAT(error_of([&] { read_case(large); }), HasSubstr("16 MiB"));
}

TEST_F(CaseReader, ComparesFilesByContent) {
  const auto flat = [&](const std::string& name, const std::string& rows, char voxel) {
    write(name + ".csv", rows);
    write(name + ".raw", std::string(20 * 24 * 28 - 1, '\0') + voxel);
    const auto pairs = detail::compared_keys(
        read(two + "particles: [{radius: 2, count: 1}, {radius: 2, file: " + name + ".csv}]\n",
             {"domain.geometry={solid: [1], file: " + name + ".raw}"}));
    return std::map(pairs.begin(), pairs.end());
  };
  const auto first = flat("a", "1 2 3\n", 1);
  EXPECT_EQ(first.at("fluid.beta"), "0.7");
  EXPECT_EQ(first, flat("b", "1.0,2.0,3.0\n", 1));
  const auto changed = flat("a", "1 2 4\n", 0);
  EXPECT_NE(first.at("particles.1.list"), changed.at("particles.1.list"));
  EXPECT_NE(first.at("domain.geometry.file"), changed.at("domain.geometry.file"));
}

std::string restart_error(const Case& settings, const detail::CaseKeys& stored) {
  return error_of(
      [&] { detail::require_same_case(settings, detail::compared_keys(settings), stored, "f"); });
}

TEST_F(CaseReader, AKeyThatACheckpointLacksHadItsDefault) {
  write("spheres.csv", "1 2 3\n");
  const std::string text = two + "particles: [{radius: 2, file: spheres.csv}]\n";
  for (const std::string setting : {"seed=2", "fluid.beta=0.5", "particles.0.rotation=false"}) {
    const std::string key = setting.substr(0, setting.find('='));
    detail::CaseKeys stored = detail::compared_keys(read(text));
    const auto entry = std::find_if(stored.begin(), stored.end(),
                                    [&](const auto& pair) { return pair.first == key; });
    ASSERT_TRUE(entry != stored.end()) << key;
    stored.erase(entry);
    EXPECT_EQ(restart_error(read(text), stored), "") << key;
    EXPECT_THAT(restart_error(read(text, {setting}), stored),
                AllOf(testing::StartsWith(key), HasSubstr("was absent")));
  }
}

TEST_F(CaseReader, OnlyACheckpointThatNamesNoPerturbationTakesEither) {
  const Case paper = read(two, {"fluid.perturbation=lbcuda"});
  detail::CaseKeys stored = detail::compared_keys(read(two));
  EXPECT_THAT(restart_error(paper, stored), testing::StartsWith("fluid.perturbation"));
  stored.erase(std::find_if(stored.begin(), stored.end(),
                            [](const auto& pair) { return pair.first == "fluid.perturbation"; }));
  EXPECT_EQ(restart_error(paper, stored), "");
  EXPECT_EQ(restart_error(read(two), stored), "");
}

TEST_F(CaseReader, ARestartRefusesANewPartThatHasDefaults) {
  const std::string text =
      two + "particles: [{radius: 2, count: 1}]\ninteractions: {lubrication: false}\n";
  const detail::CaseKeys stored = detail::compared_keys(read(text));
  EXPECT_EQ(restart_error(read(text, {"name=a", "run.steps=99", "domain.ranks=[2, 1, 1]"}), stored),
            "");
  for (const std::string setting :
       {"interactions.lubrication=true", "particles.0.janus=true", "domain.boundaries.x=wall",
        "particles.1={radius: 2, count: 0}",
        "fluid.initial.shapes=[{type: sphere, centre: [0, 0, 0], radius: 2}]"}) {
    EXPECT_THAT(restart_error(read(text, {setting}), stored),
                testing::StartsWith(setting.substr(0, setting.find('='))));
  }
}

}  // namespace
}  // namespace kolloid::reader_tests
