#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/particle_files.hpp"

namespace kolloid::reader_tests {
namespace {

using testing::HasSubstr;
/// The positions and radii in each format that holds both.
std::vector<std::string> in_each_format(const Spheres& spheres) {
  const auto rows = [&](const char* form, double shift = 0) {
    std::string text;
    for (std::size_t i = 0; i < spheres.size(); ++i) {
      const Vector& x = spheres[i].position;
      text += fmt::format(fmt::runtime(form), x[0] + shift, x[1] + shift, x[2] + shift,
                          *spheres[i].radius, i + 1) +
              "\n";
    }
    return text;
  };
  const auto with_commas = [](std::string text) {
    std::replace(text.begin(), text.end(), '.', ',');
    return text;
  };
  const std::string count = std::to_string(spheres.size()) + "\n";
  return {count + " read list radius\n" + rows("C {} {} {} {}", 0.5),
          count + "Lattice=\"32 0 0 0 32 0 0 0 32\" Properties=species:S:1:pos:R:3:Radius:R:1\n" +
              rows("Si {} {} {} {}"),
          dump("id type radius x y z", static_cast<int>(spheres.size())) +
              rows("{4} 1 {3} {0} {1} {2}"),
          rows("{} {} {} {}"),
          rows("{}, {}, {}, {}"),
          with_commas(rows("{};{};{};{}")),
          with_commas(rows("{}\t{}\t{}\t{}")),
          "Run 3 of my spheres\nid,R,Z,Y,X,note\n" + rows("{4},{3},{2},{1},{0},\"a, b\""),
          "# x y z r\n" + rows("{} {} {} {}")};
}

Spheres random_spheres(Random& random) {
  Spheres spheres(random.whole(1, 6));
  for (ListedParticle& sphere : spheres) {
    // On a grid of 2^-40, so that adding half a site is exact.
    for (double& x : sphere.position) x = std::round(random.real(0, 31) * 0x1p40) * 0x1p-40;
    sphere.radius = random.real(1, 5);
  }
  return spheres;
}

void expect_same(const Spheres& found, const Spheres& expected) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    EXPECT_EQ(found[i].position, expected[i].position);
    EXPECT_EQ(found[i].radius, expected[i].radius);
  }
}

class ParticleReader : public InFolder {};

TEST_F(ParticleReader, EachFormatReadsBackHoweverItIsSaved) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Spheres spheres = random_spheres(random);
    for (const std::string& text : in_each_format(spheres)) {
      SCOPED_TRACE(text);
      expect_same(parse(text), spheres);
      expect_same(parse("My spheres\n" + text), spheres);
      for (const std::string& saved : as_saved(text)) {
        expect_same(detail::read_particle_file(write("spheres", saved), {size}), spheres);
      }
    }
  }
}

TEST_F(ParticleReader, DamageIsRefusedOrGivesFiniteSpheres) {
  int refused = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Random random(seed);
    for (const std::string& text : in_each_format(random_spheres(random))) {
      const std::string message = error_of([&] {
        for (const ListedParticle& sphere : parse(random.damage(text))) {
          for (const double x : sphere.position) EXPECT_TRUE(std::isfinite(x));
        }
      });
      if (!message.empty()) {
        EXPECT_THAT(message, testing::StartsWith("f"));
      }
      refused += message.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(refused,
            1500);  // of 3600; the rest is damage to digits and to columns that are not read
}

TEST_F(ParticleReader, ReadsLbcudaColumnsByPrefixAndInAnyOrder) {
  const Spheres found = parse(
      "1\n READ LIST psi vxx vyy vzz oz oy ox theta phi\n"
      "C 1 32 0.5d1 0.3 1d-2 2D-2 3e-2 0.003 0.002 0.001 -1.1 2.0\n");
  EXPECT_EQ(found[0].position, (Vector{0.5, 31.5, 4.5}));
  EXPECT_EQ(found[0].velocity, (Vector{0.01, 0.02, 0.03}));
  EXPECT_EQ(found[0].angular_velocity, (Vector{0.001, 0.002, 0.003}));
  // The first column and the last row of Rz(phi) Ry(psi) Rx(theta), to a few roundings.
  const auto [w, x, y, z] = found[0].orientation;
  EXPECT_NEAR(1 - 2 * (y * y + z * z), std::cos(2.0) * std::cos(0.3), 1e-14);
  EXPECT_NEAR(2 * (x * y + w * z), std::sin(2.0) * std::cos(0.3), 1e-14);
  EXPECT_NEAR(2 * (x * z - w * y), -std::sin(0.3), 1e-14);
  EXPECT_NEAR(2 * (y * z + w * x), std::cos(0.3) * std::sin(-1.1), 1e-14);
}

TEST_F(ParticleReader, ReadsOtherXyz) {
  for (const char* text :
       {"1\n\nC 1 2 3\n", "1\n32 32 32\n7 1 2 3\n", "1\nold\nC 9 9 9\n1\nnew\nC 1 2 3\n",
        "1\nx\n1 2 3\n",
        "1\nOrigin=\"-1 -2 -3\" Properties=id:I:1:force:R:3:pos:R:3\n4 9 9 9 0 0 0\n"}) {
    const Spheres found = parse(text);
    ASSERT_EQ(found.size(), 1U) << text;
    EXPECT_EQ(found[0].position, (Vector{1, 2, 3})) << text;
    EXPECT_FALSE(found[0].radius || found[0].velocity) << text;
  }
  const Spheres turned =
      parse("1\nProperties=pos:R:3:velo:R:3:orientation:R:4\n1 2 3 0.1 0 0 0.6 0 0 0.8\n");
  EXPECT_EQ(turned[0].orientation, (Quaternion{0.8, 0.6, 0, 0}));
  EXPECT_EQ(turned[0].velocity, (Vector{0.1, 0, 0}));
}

TEST_F(ParticleReader, TakesTheLastLammpsFrameInOrderOfId) {
  const std::string bounds = "-8 8\n2 34\n0 32\n";
  const Spheres found =
      parse(dump("id x y z", 1) + "1 0 0 0\n" + dump("id type xs yu zsu diameter", 2, bounds) +
            "9 1 0.25 3 0.5 6\n4 1 0.5 -1 2.25 4\n");
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(found[0].position, (Vector{8, 29, 8}));
  EXPECT_EQ(found[0].image, (Index{0, -1, 2}));
  EXPECT_EQ(found[0].radius, 2);
  EXPECT_EQ(found[1].position, (Vector{4, 1, 16}));
  EXPECT_EQ(parse(dump("id x y z ix iy iz", 1) + "1 1 2 3 -1 0 5\n")[0].image, (Index{-1, 0, 5}));
}

TEST_F(ParticleReader, ReadsWhatSpreadsheetsLeave) {
  for (const char* text :
       {"sep=;\nx;y;z;;\n1,5;2;3;;\n;;;;\n", "\"x\",\"y\",\"z\"\n\"1,5\",\"2\",\"3\"\n",
        ",x,y,z\n0,1.5,2,3\n", "Spheres,,\n,,\nx,y,z\n1.5,2,3\n", "Spheres,,\n1.5,2,3\n",
        "x,y,z,r\n1.5,2,3,\n", "# x, y, z\n1.5 2 3 # a\n",
        "Box 32 32 32\nPosition X\tPosition Y\tPosition Z\n1.5\t2\t3\n",
        "# columns: x y z in sites\n1.5 2 3\n", "Exported 2024-01-02 10:00\n1.5 2 3\n",
        "Spheres \"\"\n1.5 2 3\n"}) {
    Spheres found;
    ASSERT_EQ(error_of([&] { found = parse(text); }), "") << text;
    ASSERT_EQ(found.size(), 1U) << text;
    EXPECT_EQ(found[0].position, (Vector{1.5, 2, 3})) << text;
    EXPECT_FALSE(found[0].radius) << text;
  }
}

TEST_F(ParticleReader, ReadsWhatPandasParaViewLammpsAndOvitoWrite) {
  const std::string general_data =
      "2 atoms\n32 0 0 avec\n0 32 0 bvec\n0 0 32 cvec\n-1 0 2 abc origin\n"
      "Atoms\n1 1 0.5 2 5\n2 1 3 5 8\n";
  const std::string general_dump =
      "ITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS abc origin pp pp ff\n"
      "32 0 0 -1\n0 32 0 0\n0 0 32 2\nITEM: ATOMS id x y z\n1 0.5 2 5\n2 3 5 8\n";
  for (const std::string& text : std::vector<std::string>{
           "0,1,2\n1.5,2.0,3.0\n4.0,5.0,6.0\n", ",0,1,2\n0,1.5,2,3\n1,4,5,6\n",
           "\t0\t1\t2\n0\t1.5\t2\t3\n1\t4\t5\t6\n", "0;1;2\n1,5;2,0;3,0\n4,0;5,0;6,0\n",
           "name,x,y,z\na,1.5,2,3\nb,4,5,6\nTotal,5.5,7,9\n",
           "x,y,z\n1.5,2,3\n4,5,6\nGrand Total:,,\n",
           "\"id\",\"Points:0\",\"Points:1\",\"Points:2\"\n7,1.5,2,3\n8,4,5,6\n",
           "\"mass\",\":0\",\":1\",\":2\"\n9,1.5,2,3\n9,4,5,6\n",
           "Points_0,Points_1,Points_2,Points_Magnitude\n1.5,2,3,3.9\n4,5,6,8.8\n",
           data_file("Atoms # atomic\n\n2 1 3 5 8\n1 1 0.5 2 5\n", "0 0 0 xy xz yz\n"),
           data_file("Atoms\n\n1 7 1 0.5 2 5 # first\n2 7 1 3 5 8\n\nBonds\n\n1 1 1 2\n"),
           data_file("Atoms # full\n\n1 7 1 -0.8 0.5 2 5\n2 7 1 0.4 3 5 8\n"), general_data,
           general_dump}) {
    Spheres found;
    ASSERT_EQ(error_of([&] { found = parse(text); }), "") << text;
    ASSERT_EQ(found.size(), 2U) << text;
    EXPECT_EQ(found[0].position, (Vector{1.5, 2, 3})) << text;
    EXPECT_EQ(found[1].position, (Vector{4, 5, 6})) << text;
    EXPECT_FALSE(found[0].radius) << text;
  }
  EXPECT_EQ(parse("0,1,2,3\n1.0,2.0,3.0,2.5\n").at(0).radius, 2.5);
  EXPECT_EQ(parse("x,y,z\n0,1,2\n0,2,4\n0,3,6\n").size(), 3U);  // the last is a sum by chance
  EXPECT_EQ(parse("1\nProperties=pos:R:3:map_shift:I:3\n1 2 3 -1 0 2\n").at(0).image,
            (Index{-1, 0, 2}));
}

TEST_F(ParticleReader, ReadsEllipsoids) {
  for (const std::string& text :
       {std::string("x,y,z,radius,semi_axes:0,semi_axes:1,semi_axes:2,qw,qx,qy,qz\n1,2,3,3,4,3,2,0,"
                    "1,0,0\n"),
        std::string(
            "1\nProperties=pos:R:3:aspherical_shape:R:3:orientation:R:4\n1 2 3 4 3 2 1 0 0 0\n"),
        dump("id x y z shapex shapey shapez quatw quati quatj quatk", 1) +
            "1 1 2 3 8 6 4 0 1 0 0\n",
        data_file("Atoms # ellipsoid\n\n1 1 1 1.0 0 2 5\n2 1 0 1.0 9 9 9\n\nEllipsoids\n\n1 8 6 4 "
                  "0 1 0 0\n",
                  "1 ellipsoids\n")}) {
    const ListedParticle one =
        detail::parse_particles(text, "f", asking("scale: 2", {64, 64, 64})).at(0);
    EXPECT_EQ(one.position, (Vector{2, 4, 6})) << text;
    EXPECT_EQ(one.semi_axes, (Vector{8, 6, 4})) << text;
    EXPECT_EQ(one.orientation, (Quaternion{0, 1, 0, 0})) << text;
    EXPECT_FALSE(one.radius) << text;
  }
  EXPECT_EQ(parse("x,y,z,r,semi_axis_x,semi_axis_y,semi_axis_z\n1,2,3,4,0,0,0\n").at(0).radius, 4);
  for (const auto& [text, cure] :
       {std::pair{dump("x y z c_shape[1] c_shape[2] c_shape[3]", 1) + "1 2 3 8 6 4\n", "diameters"},
        {dump("x y z shapex shapey shapez c_q[1] c_q[2] c_q[3] c_q[4]", 1) +
             "1 2 3 8 6 4 0 1 0 0\n",
         "columns: {orientation"},
        {"x y z shapex shapey\n1 2 3 8 6\n", "no column shapez"},
        {data_file("Atoms # ellipsoid\n\n1 1 1 1.0 0 2 5\n2 1 0 1.0 9 9 9\n"), "lacks the id 1"}}) {
    EXPECT_THAT(error_of([&given = text] { parse(given); }), HasSubstr(cure));
  }
}

TEST_F(ParticleReader, PassesOverDoubtfulShapesWhenSpheresAreAskedFor) {
  for (const std::string names :
       {"c_shape[1] c_shape[2] c_shape[3] q", "c_diameter[1] c_diameter[2] c_diameter[3] c_q[4]"}) {
    for (const std::string& text :
         {dump("x y z " + names, 1) + "1 2 3 8 6 4 1\n", "x y z " + names + "\n1 2 3 8 6 4 1\n",
          "1\nx y z " + names + "\n1 2 3 8 6 4 1\n"}) {
      EXPECT_THAT(error_of([&] { parse(text); }), HasSubstr("with `columns: ")) << text;
      for (const char* keys : {"radius: 2", "ignore: [semi_axes]"}) {
        const ListedParticle one = parse(text, keys).at(0);
        EXPECT_EQ(one.position, (Vector{1, 2, 3})) << text;
        EXPECT_FALSE(one.semi_axes) << text;
      }
    }
    // A file's radius may be that of a sphere around an ellipsoid.
    const std::string sized = dump("x y z radius " + names, 1) + "1 2 3 5 8 6 4 1\n";
    EXPECT_THAT(error_of([&] { parse(sized); }), HasSubstr("with `columns: "));
    const ListedParticle one = parse(sized, "ignore: [semi_axes]").at(0);
    EXPECT_EQ(one.radius, 5);
    EXPECT_FALSE(one.semi_axes);
  }
}

TEST_F(ParticleReader, ScalesLengthsAndIgnoresWhatItIsTold) {
  const std::string text = data_file(
      "Atoms # sphere\n\n1 1 3 1.2 0 2 5 0 -1 0\n2 1 4 1.2 3 5 8 0 0 0\n\n"
      "Velocities\n\n2 0 0 0 0 0 0\n1 0.1 0.2 0.3 4 5 6\n");
  const ListedParticle all =
      detail::parse_particles(text, "f", asking("scale: 2", {64, 64, 64})).at(0);
  EXPECT_EQ(all.position, (Vector{2, 4, 6}));
  EXPECT_EQ(all.radius, 3);
  EXPECT_EQ(all.image, (Index{0, -1, 0}));
  EXPECT_EQ(all.velocity, (Vector{0.1, 0.2, 0.3}));
  EXPECT_EQ(all.angular_velocity, (Vector{4, 5, 6}));
  const ListedParticle bare =
      detail::parse_particles(text, "f", asking("ignore: [velocity, radius, image]")).at(0);
  EXPECT_FALSE(bare.velocity || bare.radius);
  EXPECT_EQ(bare.image, Index{});
  EXPECT_EQ(bare.angular_velocity, all.angular_velocity);
  EXPECT_THAT(error_of([&] { detail::parse_particles(text, "f", asking("scale: 8")); }),
              HasSubstr("`scale`"));
}

TEST_F(ParticleReader, RefusesWhatItWouldMisread) {
  for (const auto& refusal : std::vector<Refusal>{
           {"\n", "is empty"},
           {"0\n\n", "no spheres"},
           {"x,y,z\n", "no spheres"},
           {"3\n\nC 1 2 3\n", "ends after 1 of the 3"},
           {"500000000\n\nC 1 2 3\n", "ends after 1"},
           {"99999999999\n\n", "f:1: expected the count"},
           {"-1\n\n", "f:1: expected the count"},
           {"1\n\nC 1 2 3\nC 4 5 6\n", "f:4: there are more rows"},
           {"1\n\nC 1 2 3 4\n", "f:3: a row of plain XYZ"},
           {"1\n\nC 1 nan 3\n", "f:3: y is 'nan'"},
           {"1\nread list mass\nC 1 2 3 4\n", "f:2: unknown column 'mass'"},
           {"1\nread list vx vy vz\nC 1 2 3 0 0\n", "f:3: expected 7 columns"},
           {"1\nProperties=pos:R\n1 2 3\n", "f:2: Properties"},
           {"1\nLattice=\"9 1 0 0 9 0 0 0 9\"\nC 1 2 3\n", "tilted"},
           {dump("id x y z", 2) + "1 1 1 1\n1 2 2 2\n", "f:11: the id 1 is repeated"},
           {dump("id x y z", 1) + "1 1 1 1\nITEM: TIMESTEP\n", "cut short"},
           {dump("id x y z", 1) + "1 1 1 1\n2 2 2 2\n", "f:11: expected `ITEM:`"},
           {dump("id x y", 1) + "1 1 1\n", "no column z"},
           {dump("id x y z", 1, "0 9 0\n0 9 0\n0 9 1\n") + "1 1 1 1\n", "triclinic"},
           {dump("id xs ys zs", 1, "0 64\n0 64\n0 64\n") + "1 0.9 0 0\n", "box of 64 x 64 x 64"},
           {"0,1,2\n4,5,6\n", "f:1: '0,1,2' may be the header that pandas writes"},
           {"0,1,2,3,4\n1.0,2.0,3.0,4.0,5.0\n", "pandas"},
           {"0.0,1.0,2.0\n4.5,5.5,6.5\n", "pandas"},
           {"name,x,y,z\na,5,6,7\nb,20,18,9\nSumme,25,24,16\n", "f:4: this row holds the sums"},
           {"5 6 7 2\n9 9 9 2\n14 15 16 4\n", "f:3: this row holds the sums"},
           {data_file(""), "no section `Atoms`"},
           {data_file("Atoms\n\n1 1 1 1 1\n"), "ends after 1 of the 2"},
           {data_file("Atoms\n\n1 1 1 1 1\n2 1 5 5 5\n3 1 9 9 9\n"), "more rows"},
           {data_file("Atoms\n\n1 1 1 1 1\n1 1 5 5 5\n"), "the id 1 is repeated"},
           {data_file("Atoms\n\n1 1 2 1 1 1 1\n2 1 2 1 5 5 5\n"), "`Atoms # sphere`"},
           {data_file("Atoms\n\n1 1 1 1 1\n2 1 5 5 5\n", "1 1 0 xy xz yz\n"), "triclinic"},
           {"ITEM: BOX BOUNDS abc origin\n9 1 0 0\n0 9 0 0\n0 0 9 0\n",
            "f:2: the box is triclinic"},
           {"1 2 3\n4 5\n", "f:2: expected 3 columns"},
           {"1 2.x 3\n4 5 6\n", "f:1: y is '2.x'"},
           {"1 2\n4 5 6\n", "f:1:"},
           {"7\n4 5 6\n", "ends after"},
           {"1;2,5;3\n1.234;5;6\n", "f:2: '1.234' is ambiguous"},
           {"1,5,2,5,3,5\n", "semicolons"},
           {"1,2,3\n#DIV/0!,5,6\n", "f:2: x is '#DIV/0!'"},
           {"#N/A;2;3\n4;5;6\n", "f:1: x is '#N/A'"},
           {"\"1,030\",2,3\n", "decimals or thousands"},
           {"1 5 5 5\n2 9 9 9\n3 5 9 5\n", "counts the rows"},
           {"id,a,b,c\n7,1,2,3\n", "must name the columns"},
           {"x,y,z,r (um)\n1,2,3,4\n", "has a unit"},
           {"x,y,z,X\n1,2,3,4\n", "two columns give x"},
           {"x,y,z\nmm,mm,mm\n1,2,3\n", "f:2: x is 'mm'"},
           {"x,y,z,r\n1,2,3\n", "expected 4 columns"},
           {"z,y,x\nin sites\n1,2,3\n", "f:2:"}}) {
    EXPECT_THAT(error_of([&] { parse(refusal.input); }), HasSubstr(refusal.message))
        << refusal.input;
  }
}

}  // namespace
}  // namespace kolloid::reader_tests
