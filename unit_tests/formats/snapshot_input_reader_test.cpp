#include <hdf5.h>

#include "kolloid/case/case_file.hpp"
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

struct Dataset {
  const char* name;
  std::vector<hsize_t> shape;
  std::vector<double> values;
};

constexpr std::size_t sites = 6 * 5 * 4;
const Box whole{{}, {6, 5, 4}};

std::vector<double> draws(Random& random, std::size_t count, double low, double high) {
  std::vector<double> values(count);
  for (double& value : values) value = random.real(low, high);
  return values;
}

class SnapshotInputReader : public InFolder {
 protected:
  /// Writes the datasets to a new file, and reads a case in which `setting` names it.
  Case start(const std::vector<Dataset>& datasets, const std::string& setting,
             hsize_t user_block = 0) {
    const std::string name = std::to_string(++files_) + ".h5";
    const hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_userblock(creation, user_block);
    const hid_t file = H5Fcreate((folder / name).c_str(), H5F_ACC_EXCL, creation, H5P_DEFAULT);
    H5Pclose(creation);
    const hid_t links = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_create_intermediate_group(links, 1);
    for (const auto& [path, shape, values] : datasets) {
      const hid_t space = H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr);
      const hid_t set =
          H5Dcreate2(file, path, H5T_NATIVE_DOUBLE, space, links, layout, H5P_DEFAULT);
      EXPECT_GE(H5Dwrite(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()), 0);
      H5Dclose(set);
      H5Sclose(space);
    }
    H5Pclose(links);
    H5Fclose(file);
    return read_case(write("case.yaml",
                           "domain: {size: [6, 5, 4]}\nrun: {steps: 1}\n"
                           "fluid: {model: colour_gradient, density: {red: 3}}\n"),
                     {setting + "=" + name});
  }

  Fields fields(const std::vector<Dataset>& datasets) {
    return start(datasets, "fluid.initial.file").fluid.initial.fields(whole);
  }

  hid_t layout = H5P_DEFAULT;  ///< of each dataset that start() writes

 private:
  int files_ = 0;
};

TEST_F(SnapshotInputReader, FieldsAndSpheresReadBack) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    Random random(seed);
    const std::vector<Dataset> data{
        {"/fluid/density", {4, 5, 6}, draws(random, sites, 0.9, 3)},
        {"/fluid/phase", {4, 5, 6}, draws(random, sites, -1, 1)},
        {"/fluid/velocity", {4, 5, 6, 3}, draws(random, 3 * sites, -0.1, 0.1)},
        {"/particles/position", {2, 3}, draws(random, 6, 0, 4)},
        {"/particles/radius", {2}, draws(random, 2, 1, 1.5)},
        {"/particles/velocity", {2, 3}, draws(random, 6, -0.1, 0.1)}};
    const Fields found = fields(data);
    EXPECT_EQ(found.density, data[0].values);
    EXPECT_EQ(found.phase, data[1].values);
    EXPECT_EQ(found.velocity, data[2].values);
    const ListedParticle last = start(data, "particles.0.file").particles.at(0).list.at(1);
    EXPECT_EQ(last.position[2], data[3].values[5]);
    EXPECT_EQ(last.radius, data[4].values[1]);
    EXPECT_EQ(last.velocity.value_or(Vector{})[0], data[5].values[3]);
    EXPECT_FALSE(last.angular_velocity);
  }
}

TEST_F(SnapshotInputReader, FindsSpheresBehindAUserBlock) {
  for (const hsize_t bytes : {512U, 4096U}) {  // MATLAB writes one of 512
    const Case found =
        start({{"/particles/position", {1, 3}, {3, 2, 1}}, {"/particles/radius", {1}, {1.0}}},
              "particles.0.file", bytes);
    EXPECT_EQ(found.particles.at(0).list.at(0).position, (Vector{3, 2, 1}));
  }
}

TEST_F(SnapshotInputReader, NamesACompressionThatIsMissing) {
  const H5Z_func_t keep = [](unsigned, std::size_t, const unsigned*, std::size_t bytes,
                             std::size_t*, void**) { return bytes; };
  const H5Z_class2_t filter{
      H5Z_CLASS_T_VERS, H5Z_FILTER_RESERVED, 1, 1, "test", nullptr, nullptr, keep};
  const Dataset phase{"/fluid/phase", {4, 5, 6}, std::vector(sites, 0.0)};
  ASSERT_GE(H5Zregister(&filter), 0);
  layout = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_chunk(layout, 3, phase.shape.data());
  H5Pset_filter(layout, filter.id, H5Z_FLAG_MANDATORY, 0, nullptr);
  const Case found = start({phase}, "fluid.initial.file");
  H5Pclose(layout);
  ASSERT_GE(H5Zunregister(filter.id), 0);
  EXPECT_THAT(error_of([&] { found.fluid.initial.fields(whole); }), HasSubstr("save it with gzip"));
}

TEST_F(SnapshotInputReader, APhaseAloneStartsAtRest) {
  const Fields found = fields({{"/fluid/phase", {4, 5, 6}, std::vector(sites, 0.5)}});
  EXPECT_EQ(found.density, std::vector(sites, 0.75 * 3 + 0.25));
  EXPECT_EQ(found.velocity, std::vector(3 * sites, 0.0));
}

TEST_F(SnapshotInputReader, RefusesWhatCannotStartARun) {
  const Dataset phase{"/fluid/phase", {4, 5, 6}, std::vector(sites, 0.0)};
  Dataset density{"/fluid/density", {4, 5, 6}, std::vector(sites, 1.0)};
  const auto error = [&](const std::vector<Dataset>& data) {
    return error_of([&] { fields(data); });
  };
  EXPECT_THAT(error({density}), HasSubstr("no /fluid/phase"));
  EXPECT_THAT(error({{"/fluid/phase", {6, 5, 4}, phase.values}}),
              AllOf(HasSubstr("4 x 5 x 6"), HasSubstr("6 x 5 x 4")));
  EXPECT_THAT(error({{"/fluid/phase", {4, 5, 6}, std::vector(sites, 255.0)}}),
              HasSubstr("from -1 to 1"));
  density.values[(3 * 5 + 2) * 6 + 1] = 0;
  EXPECT_THAT(error({phase, density}), HasSubstr("site (1, 2, 3)"));
  EXPECT_THAT(error_of([&] { start({phase}, "particles.0.file"); }), HasSubstr("no spheres"));
}

}  // namespace
}  // namespace kolloid::reader_tests
