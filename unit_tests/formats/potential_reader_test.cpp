#include "kolloid/formats/input/potential_file.hpp"
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

TEST(PotentialReader, ReadsTwoColumnsAsPeopleSaveThem) {
  const std::vector<std::array<double, 2>> rows{{0.5, -1.25}, {2, 0}};
  for (const char* text :
       {"0.5 -1.25\n2 0\n", "h,U\n0.5,-1.25\n2,0\n", "0.5, -1.25\n2, 0\n",
        "My well, run 2\nh;U\n0,5;-1,25\n;\n2;0\n", "\"0.5\",\"-1.25\"\n\"2\",\"0\"\n",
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
                            {"2 1\n1 0\n", "f:2: the gaps"}}) {
    EXPECT_THAT(error_of([&] { detail::parse_potential(refusal.input, "f"); }),
                testing::HasSubstr(refusal.message));
  }
}

}  // namespace
}  // namespace kolloid::reader_tests
