#include "kolloid/case/check/description.hpp"

#include "kolloid/io/case_file.hpp"  // the path that it was first released at
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class CaseReport : public InFolder {
 protected:
  std::string describe(const std::vector<std::string>& overrides) const {
    const auto file =
        write("case.yaml",
              "domain: {size: [40, 20, 50]}\nrun: {steps: 250000}\n"
              "fluid: {model: colour_gradient, viscosity: 0.1, surface_tension: 0.04}\n");
    return detail::describe_case(read_case(file, overrides), 1);
  }
};

TEST_F(CaseReport, GivesTheNumbersOfAShearCell) {
  const std::string text =
      describe({"domain.boundaries.y={low: wall, high: {type: wall, velocity: [0.02, 0, 0]}}",
                "fluid.viscosity={red: 0.2, blue: 0.1}", "output.snapshot_every=100000"});
  EXPECT_THAT(text, HasSubstr("tau = red 1.1, blue 0.8\n"));
  EXPECT_THAT(text, ContainsRegex("Mach number +0.03464\n"));
  EXPECT_THAT(text, ContainsRegex("Reynolds number +red 2, blue 4\n"));
  EXPECT_THAT(text, ContainsRegex("capillary number +red 0.1, blue 0.05\n"));
  EXPECT_THAT(text, ContainsRegex("snapshots +4 of 848 kB each"));
  EXPECT_THAT(text, Not(HasSubstr("warning")));
}

TEST_F(CaseReport, EstimatesDrivenFlowsAndInventsNone) {
  EXPECT_THAT(describe({}), HasSubstr("not defined"));
  // G H^2 / 8 mu
  EXPECT_THAT(describe({"domain.boundaries.y=wall", "fluid.body_force=[1e-5, 0, 0]"}),
              ContainsRegex("speed U +0.005:"));
  EXPECT_THAT(describe({"domain.boundaries.y=wall", "fluid.body_force=[0, 1e-5, 0]"}),
              HasSubstr("not defined"));
  // F / (6 pi mu a) = 1.061e-6, less 0.03 % for inertia
  EXPECT_THAT(describe({"particles=[{radius: 5, count: 1, force: [1e-5, 0, 0]}]"}),
              ContainsRegex("speed U +1.06[0-9]*e-06:"));
}

TEST_F(CaseReport, ShowsBothFormsOfAValue) {
  const std::string text = describe(
      {"units={spacing: 1 um, time_step: 0.1 us, density: 1000}", "fluid.surface_tension=3 mN/m"});
  EXPECT_THAT(text, HasSubstr("0.03 (0.003 N/m)"));
  EXPECT_THAT(text, HasSubstr("0.1 (0.001 Pa s)"));
  EXPECT_THAT(text, HasSubstr("250000 (0.025 s)"));
}

TEST_F(CaseReport, CountsLabels) {
  write("rock.raw", std::string(10000, '\3') + std::string(30000, '\1'));
  const std::string text = describe({"domain.geometry={file: rock.raw, solid: [3, 255]}"});
  EXPECT_THAT(text, ContainsRegex("label 1 +30000 voxels, fluid\n +label 3 +10000 voxels, solid"));
  EXPECT_THAT(text, ContainsRegex("porosity +0.75\n"));
  EXPECT_THAT(text, HasSubstr("warning: domain.geometry.solid: no voxel has the label 255"));
  EXPECT_THAT(error_of([&] { describe({"domain.geometry={file: rock.raw, solid: [1, 3]}"}); }),
              HasSubstr("no fluid is left"));
}

TEST_F(CaseReport, WarnsOfABoxTooSmallForItsBijel) {
  const auto report = [&](const std::string& size, const std::string& red_fraction) {
    return describe({"domain.size=" + size, "particles=[{radius: 5.5, volume_fraction: 0.25}]",
                     "fluid.initial={fill: random, red_fraction: " + red_fraction + "}"});
  };
  EXPECT_THAT(report("[72, 72, 72]", "0.5"),
              ContainsRegex("domain.size: .* wavelength of about 54,"));
  EXPECT_THAT(report("[112, 112, 100]", "0.5"), HasSubstr("half the box along z"));
  EXPECT_THAT(report("[112, 112, 112]", "0.5"), Not(HasSubstr("warning")));
  EXPECT_THAT(report("[72, 72, 72]", "0.15"), Not(HasSubstr("warning")));  // drops
}

TEST_F(CaseReport, WarnsOfAnglesBeyondThoseThatWereValidated) {
  for (const int angle : {44, 45, 135, 136}) {
    const std::string text = describe(
        {"domain.boundaries.x={type: wall, contact_angle: " + std::to_string(angle) + "}"});
    EXPECT_EQ(text.find("warning") != std::string::npos, angle < 45 || angle > 135) << angle;
  }
}

TEST_F(CaseReport, WarnsByKey) {
  for (const auto& [setting, key] : std::vector<Refusal>{
           {"fluid.viscosity=0.001", "fluid.viscosity"},
           {"fluid.viscosity=2", "fluid.viscosity"},
           {"fluid.initial.velocity=[0.2, 0, 0]", "fluid.initial.velocity"},
           {"fluid.body_force=[1e-5, 0, 0]", "fluid.body_force"},
           {"fluid.surface_tension=1", "fluid.surface_tension"},
           {"fluid.beta=0.1", "fluid.beta"},
           {"fluid.density={red: 15}", "fluid.density"},
           {"fluid.initial.shapes=[{type: sphere, centre: [9, 9, 9], radius: 2}]",
            "fluid.initial.shapes.0.radius"},
           {"fluid.initial.shapes=[{type: sphere, centre: [99, 9, 9], radius: 8}]",
            "fluid.initial.shapes.0"},
           {"domain.boundaries.x={low: {type: velocity, velocity: [0.01, 0, 0]}, high: wall}",
            "domain.boundaries"},
           {"domain.boundaries.x={type: pressure, density: 2}", "domain.boundaries.x.low.density"},
           {"domain.boundaries.x={type: wall, contact_angle: 5}",
            "domain.boundaries.x.low.contact_angle"},
           {"particles=[{radius: 1.5, count: 1}]", "particles.0.radius"},
           {"particles=[{radius: 4, count: 1}]", "particles.0.radius"},
           {"particles=[{radius: 4, count: 1, density: 0.1}]", "particles.0.density"},
           {"particles=[{radius: 4, count: 1, mass: 1}]", "interactions.contact.stiffness"},
           {"particles=[{radius: 4, list: [[90, 1, 1]]}]", "particles.0"},
           {"particles=[{radius: 4, list: [{position: [1, 1, 1], radius: 5}]}]",
            "particles.0.radius"},
           {"interactions.contact.gap=0.5", "interactions"},
           {"interactions.contact.friction=0.5", "interactions"},
           {"output.snapshot_every=1", "output.snapshot_every"}}) {
    EXPECT_THAT(describe({setting}), HasSubstr("warning: " + key + ": ")) << setting;
  }
}

}  // namespace
}  // namespace kolloid::reader_tests
