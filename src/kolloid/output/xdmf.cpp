#include "kolloid/output/xdmf.hpp"

#include <fmt/format.h>

#include <type_traits>
#include <vector>

#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/output/names.hpp"

namespace kolloid::detail {
namespace {

struct Array {
  std::string dataset;
  int components;
  const char* number_type;
  std::size_t precision;  ///< bytes
};

std::string data_item(const SeriesFrame& frame, const std::string& sides, const Array& array) {
  const std::string last = array.components > 1 ? fmt::format(" {}", array.components) : "";
  return fmt::format(
      R"(<DataItem Dimensions="{}{}" NumberType="{}" Precision="{}" Format="HDF">{}:{}</DataItem>)",
      sides, last, array.number_type, array.precision, frame.file_name(), array.dataset);
}

std::string attribute(const SeriesFrame& frame, const std::string& sides, const Array& array,
                      const char* centre = "Node") {
  const char* kind = array.components == 1 ? "Scalar" : array.components == 3 ? "Vector" : "Matrix";
  // Without a middle axis, VTK takes the rows of a matrix for the points.
  const std::string shape = array.components > 3 ? sides + " 1" : sides;
  return fmt::format(R"(        <Attribute Name="{}" AttributeType="{}" Center="{}">
          {}
        </Attribute>
)",
                     array.dataset.substr(array.dataset.rfind('/') + 1), kind, centre,
                     data_item(frame, shape, array));
}

/// ParaView's readers fail on an array of no values, but take a single number as no points.
constexpr const char* no_points =
    R"(        <Topology TopologyType="Polyvertex" NumberOfElements="0" NodesPerElement="1"/>
        <Geometry GeometryType="XYZ">
          <DataItem Dimensions="1" Format="XML">0</DataItem>
        </Geometry>
)";

std::string grid(const char* name, const SeriesFrame& frame, const std::string& content) {
  return fmt::format(R"(      <Grid Name="{}" GridType="Uniform">
        <Time Value="{}"/>
{}      </Grid>
)",
                     name, frame.step, content);
}

}  // namespace

std::string series_head(const char* name) {
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
  <Domain>
    <Grid Name="{}_series" GridType="Collection" CollectionType="Temporal">
)",
                     name);
}

std::string fluid_grid(const Case& settings, const SeriesFrame& frame) {
  const Index& size = settings.domain.size;
  const std::string sides = fmt::format("{} {} {}", size[2], size[1], size[0]);
  const std::size_t real = settings.precision == Precision::single_precision ? 4 : 8;
  std::vector<Array> arrays{{"/fluid/density", 1, "Float", real},
                            {"/fluid/velocity", 3, "Float", real},
                            {"/fluid/solid", 1, "UChar", 1}};
  // ParaView colours by the first scalar.
  if (settings.fluid.two_fluids())
    arrays.insert(arrays.begin(), {"/fluid/phase", 1, "Float", real});

  std::string content =
      fmt::format(R"(        <Topology TopologyType="3DCoRectMesh" Dimensions="{}"/>
        <Geometry GeometryType="ORIGIN_DXDYDZ">
          <DataItem Dimensions="3" NumberType="Float" Precision="8" Format="XML">0.5 0.5 0.5</DataItem>
          <DataItem Dimensions="3" NumberType="Float" Precision="8" Format="XML">1 1 1</DataItem>
        </Geometry>
)",
                  sides);
  for (const Array& array : arrays) {
    if (frame.lacks.count(array.dataset) == 0) content += attribute(frame, sides, array);
  }
  return grid("fluid", frame, content);
}

std::string particle_grid(const SeriesFrame& frame) {
  if (frame.particles == 0) return grid("particles", frame, no_points);
  const std::string rows = std::to_string(frame.particles);
  std::string content = fmt::format(
      R"(        <Topology TopologyType="Polyvertex" NumberOfElements="{}" NodesPerElement="1">
          {}
        </Topology>
        <Geometry GeometryType="XYZ">
          {}
        </Geometry>
)",
      rows, data_item(frame, rows, {"/particles/vertex", 1, "Int", 8}),
      data_item(frame, rows, {"/particles/position", 3, "Float", 8}));
  for_each_snapshot_column([&](const auto& column) {
    using Value = typename std::decay_t<decltype(column)>::Value;
    if (column.dataset() == "/particles/position" || frame.lacks.count(column.dataset()) > 0)
      return;
    content += attribute(frame, rows,
                         {column.dataset(), column.components,
                          std::is_integral_v<Value> ? "Int" : "Float", sizeof(Value)});
  });
  return grid("particles", frame, content);
}

std::string contact_grid(const SeriesFrame& frame) {
  const std::int64_t count = frame.contacts.value_or(0);
  if (count == 0) return grid("contacts", frame, no_points);
  const std::string rows = std::to_string(count);
  return grid(
      "contacts", frame,
      fmt::format(
          R"(        <Topology TopologyType="Polyline" NumberOfElements="{}" NodesPerElement="2">
          {}
        </Topology>
        <Geometry GeometryType="XYZ">
          {}
        </Geometry>
{}{})",
          rows, data_item(frame, rows, {"/contacts/vertex", 2, "Int", 8}),
          data_item(frame, rows, {"/contacts/ends", 6, "Float", 8}),
          attribute(frame, rows, {"/contacts/normal_force", 1, "Float", 8}, "Cell"),
          attribute(frame, rows, {"/contacts/tangential_force", 3, "Float", 8}, "Cell")));
}

}  // namespace kolloid::detail
