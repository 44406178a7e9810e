#include "kolloid/formats/input/potential_file.hpp"
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

TEST(PotentialReader, ReadsTwoColumnsAsPeopleSaveThem) {
  const std::vector<std::array<double, 2>> rows{{0.5, -1.25}, {2, 0}};
  for (const char* text :
       {"0.5 -1.25\n2 0\n", "h,U\n0.5,-1.25\n2,0\n", "0.5, -1.25\n2, 0\n",
        "My well, run 2\nh;U\n0,5;-1,25\n;\n2;0\n", "\"0.5\",\"-1.25\"\n\"2\",\"0\"\n",
        "gap (sites),energy (lattice units)\n0.5,-1.25\n2,0\n", "h U(h)\n0.5 -1.25\n2 0\n",
        "surface distance,potential\n0.5,-1.25\n2,0\n",
        "# 2 rows\n5e-1\t-1.25d0 # deepest\n2\t0\n"}) {
    EXPECT_EQ(detail::parse_potential(text, "f"), rows) << text;
  }
}

TEST(PotentialReader, RefusesWhatItWouldMisread) {
  for (const auto& refusal :
       std::vector<Refusal>{{"h U\n1 0\n", "two rows or more"},
                            {",h,U\n0,1,5\n1,2,0\n", "f:2: expected a gap"},
                            {"0,1\n0.5,2.0\n1.0,0.0\n", "f:1: this may be the header"},
                            {"nan 3\n1 2\n2 0\n", "f:1: expected a gap"},
                            {"#N/A,3\n1,2\n2,0\n", "f:1: expected a gap"},
                            {"1 2\n2 1\nTotal 3\n", "f:3: expected a gap"},
                            {"U,h\n-2,1\n0,2\n", "f:1: the first column"},
                            {"# r U\n9 1\n10 0\n", "f:1: the first column"},
                            {"gap,force\n0,1\n", "f:1: the second column"},
                            {"h F\n0 1\n", "not the force"},
                            {"h,-dU/dh\n0,1\n", "not the force"},
                            {"r (sites),U (kT)\n0,1\n", "between the centres"},
                            {"r_ij,V\n0,1\n", "between the centres"},
                            {"centre distance,energy\n0,1\n", "between the centres"},
                            {"h (nm),U (kT)\n0,1\n", "in lattice units"},
                            {"# h [nm] U\n0 1\n", "in lattice units"},
                            {"h;U/kT\n0;1\n", "in lattice units"},
                            {"h,U\nnm,eV\n0,1\n", "f:2: the table must be in lattice units"},
                            {"WELL\nN 2\n\n1 8 1 0\n2 9 0 0\n", "spheres of one radius"},
                            {"2 1\n1 0\n", "f:2: the gaps"}}) {
    EXPECT_THAT(error_of([&] { detail::parse_potential(refusal.input, "f"); }),
                testing::HasSubstr(refusal.message));
  }
}

TEST(PotentialReader, TakesTheGapsOfALammpsTable) {
  const auto parse = [](const std::string& head, const std::string& more = "") {
    return detail::parse_potential(head + "\n\n1 7 3 0\n2 13 -1 0 # the well\n3 17 0 0\n" + more,
                                   "f", 8);
  };
  using Rows = std::vector<std::array<double, 2>>;
  EXPECT_EQ(parse("# DATE: 2024-01-02 UNITS: lj\nWELL\nN 3"), (Rows{{-1, 3}, {5, -1}, {9, 0}}));
  EXPECT_EQ(parse("WELL\nN 3 R 8 12 FPRIME 0 0"), (Rows{{0, 3}, {2, -1}, {4, 0}}));
  EXPECT_EQ(parse("WELL\nN 3 RSQ 7 17"), parse("WELL\nN 3"));
  for (const auto& refusal : std::vector<Refusal>{{"# UNITS: real\nWELL\nN 3", "units 'real'"},
                                                  {"WELL\nN 4", "ends after 3 of its 4"},
                                                  {"WELL\nN 3 BITMAP 1 2", "BITMAP"},
                                                  {"WELL\nN 3 R 8", "followed by"}}) {
    EXPECT_THAT(error_of([&] { parse(refusal.input); }), testing::HasSubstr(refusal.message));
  }
  EXPECT_THAT(error_of([&] { parse("WELL\nN 3", "\nOTHER\nN 2\n"); }),
              testing::HasSubstr("one section"));
}

}  // namespace
}  // namespace kolloid::reader_tests
