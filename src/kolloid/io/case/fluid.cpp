#include "kolloid/io/case/sections.hpp"
#include "kolloid/io/input/snapshot.hpp"

namespace kolloid::detail {
namespace {

/// The places of red's and blue's value, which are the same if one value serves both.
std::array<CaseValue, 2> by_colour(const CaseValue& value, bool two_fluids) {
  if (!value.is_map()) return {value, value};
  if (!two_fluids) value.fail(std::string("takes one number ") + with_one_fluid);
  value.allow(case_keys::per_colour);
  return {value["red"], value["blue"]};
}

void read_viscosity(const CaseValue& value, double density, double& viscosity) {
  if (!value) return;
  const auto unit = value.quantity().unit;
  const bool dynamic = unit && unit->same_as(dimension::dynamic_viscosity);
  viscosity = dynamic ? value.real(dimension::dynamic_viscosity) / density
                      : value.real(dimension::viscosity);
}

Shape read_shape(const CaseValue& value) {
  value.allow(case_keys::shape);
  Shape shape;
  value.required("type", "sphere").read_choice(shape.type);
  value["fluid"].read_choice(shape.fluid);
  const std::string on_this_shape = std::string("on a ") + name_of(shape.type);
  const bool box = shape.type == Shape::Type::box;
  for (const char* key : {"min", "max"}) value[key].refuse_if(!box, on_this_shape);
  for (const char* key : {"centre", "radius"}) value[key].refuse_if(box, on_this_shape);
  value["axis"].refuse_if(shape.type != Shape::Type::cylinder, on_this_shape);
  if (box) {
    shape.min = value.required("min", "[0, 0, 0]").vector(dimension::length);
    shape.max = value.required("max", "[32, 32, 16]").vector(dimension::length);
  } else {
    shape.centre = value.required("centre", "[16, 16, 16]").vector(dimension::length);
    shape.radius = value.required("radius", "8").real(dimension::length);
  }
  if (value["axis"]) {
    shape.axis = static_cast<int>(value["axis"].choice({axis_names.begin(), axis_names.end()}));
  }
  return shape;
}

InitialState read_initial(const CaseValue& section, const Fluid& fluid, const Index& size) {
  const bool two_fluids = fluid.two_fluids();
  using Fill = InitialState::Fill;
  section.allow(case_keys::initial);
  const InitialState defaults;
  InitialState initial;
  const CaseValue file = section["file"];
  const std::string with_a_file = "when the fields come from `fluid.initial.file`";

  section["fill"].read_choice(initial.fill);
  section["fill"].refuse_if(!two_fluids && initial.fill != defaults.fill, with_one_fluid);
  section["fill"].refuse_if(file.filled() && initial.fill != defaults.fill, with_a_file);
  section["red_fraction"].read(initial.red_fraction);
  section["red_fraction"].refuse_if(initial.fill != Fill::random && initial.fill != Fill::mixed &&
                                        initial.red_fraction != defaults.red_fraction,
                                    "unless `fill` is random or mixed");
  section["noise"].read(initial.noise);
  section["noise"].refuse_if(initial.fill != Fill::mixed && initial.noise != defaults.noise,
                             "unless `fill` is mixed");
  section["velocity"].read(initial.velocity, dimension::velocity);
  section["velocity"].refuse_if(file.filled() && initial.velocity != Vector{}, with_a_file);

  const std::vector<CaseValue> shapes = section["shapes"].items(case_limits::shapes);
  section["shapes"].refuse_if(!two_fluids && !shapes.empty(), with_one_fluid);
  for (const CaseValue& shape : shapes) initial.shapes.push_back(read_shape(shape));

  if (file.filled()) {
    initial.file = file.input_file().string();
    initial.fields = file.blame([&] { return open_fields(initial.file, size, fluid); });
  }
  return initial;
}

}  // namespace

Fluid read_fluid(const CaseValue& section, Fluid::Model model, const Index& size) {
  const Fluid defaults;
  Fluid fluid;
  fluid.model = model;
  const bool two_fluids = fluid.two_fluids();
  section["collision"].read_choice(fluid.collision);

  const auto density = by_colour(section["density"], two_fluids);
  density[0].read(fluid.density.red, dimension::density);
  density[1].read(fluid.density.blue, dimension::density);
  const auto viscosity = by_colour(section["viscosity"], two_fluids);
  read_viscosity(viscosity[0], fluid.density.red, fluid.viscosity.red);
  read_viscosity(viscosity[1], fluid.density.blue, fluid.viscosity.blue);

  section["surface_tension"].read(fluid.surface_tension, dimension::surface_tension);
  section["surface_tension"].refuse_if(
      !two_fluids && fluid.surface_tension != defaults.surface_tension, with_one_fluid);
  section["perturbation"].read_choice(fluid.perturbation);
  section["perturbation"].refuse_if(!two_fluids && fluid.perturbation != defaults.perturbation,
                                    with_one_fluid);
  section["beta"].read(fluid.beta);
  section["beta"].refuse_if(!two_fluids && fluid.beta != defaults.beta, with_one_fluid);
  section["body_force"].read(fluid.body_force, dimension::body_force);
  fluid.initial = read_initial(section["initial"], fluid, size);
  return fluid;
}

}  // namespace kolloid::detail
