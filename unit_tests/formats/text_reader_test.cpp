#include "kolloid/case/units.hpp"
#include "kolloid/formats/text.hpp"
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

using namespace detail;
using testing::HasSubstr;

TEST(TextReader, DecodesCharactersBeyondAscii) {
  const std::string expected = "\u00E9\u20AC\U0001F600\n";
  EXPECT_EQ(decode_text(expected, "f"), expected);
  EXPECT_EQ(decode_text({"\xFF\xFE\xE9\0\xAC\x20\x3D\xD8\0\xDE\r\0\n\0", 14}, "f"), expected);
  EXPECT_EQ(decode_text("a\xE9z", "f"), "a\uFFFDz");
  EXPECT_EQ(decode_text("\xE0\x80\xAF", "f"), "\uFFFD");  // an overlong slash
  EXPECT_THAT(error_of([] { decode_text({"ab\ncd\0", 6}, "f"); }), HasSubstr("f:2:"));
  EXPECT_THAT(error_of([] { decode_text("\x1F\x8B\x08", "f"); }), HasSubstr("compressed"));
}

TEST(TextReader, DecodingIsIdempotentOnAnyBytes) {
  Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    const std::vector<std::string> forms = as_saved("some: text\n");
    std::string text;
    error_of([&] { text = decode_text(random.damage(forms[random.below(forms.size())]), "f"); });
    EXPECT_EQ(decode_text(text, "f"), text);
  }
}

TEST(TextReader, ReadsNumbersWholeOrNotAtAll) {
  for (const char* text : {"1d-4", "1D-04", "+1e-4", ".0001", " 1.E-4 ", "1e\u22124"}) {
    EXPECT_EQ(parse_real(text), 1e-4) << text;
  }
  for (const char* text :
       {"", "+", "+-1", "1e", "1,5", "1.5x", "nan", "inf", "1e999", "0x10", "1 2"}) {
    EXPECT_FALSE(parse_real(text)) << text;
  }
  EXPECT_EQ(parse_integer("1e5"), 100000);
  EXPECT_EQ(parse_integer("010"), 10);
  EXPECT_EQ(parse_integer("9007199254740993"), 9007199254740993);
  EXPECT_FALSE(parse_integer("1.5"));
  EXPECT_FALSE(parse_integer("9223372036854775808"));
}

TEST(UnitReader, GivesSiValues) {
  struct Row {
    const char* text;
    double value;
    Dimension kind;
  };
  for (const Row& row : std::vector<Row>{{"30 mN/m", 0.03, dimension::surface_tension},
                                         {"72 dyn/cm", 0.072, dimension::surface_tension},
                                         {"5mJ/m2", 0.005, dimension::surface_tension},
                                         {"1.5 \u00B5m", 1.5e-6, dimension::length},
                                         {"1d-3 m", 1e-3, dimension::length},
                                         {"1/4 mm", 2.5e-4, dimension::length},
                                         {"1.12 g/cm\u00B3", 1120, dimension::density},
                                         {"970 kg m-3", 970, dimension::density},
                                         {"1 g/mL", 1000, dimension::density},
                                         {"373 mPa\u00B7s", 0.373, dimension::dynamic_viscosity},
                                         {"1 cP", 1e-3, dimension::dynamic_viscosity},
                                         {"2 kg/(m s)", 2, dimension::dynamic_viscosity},
                                         {"1 cSt", 1e-6, dimension::viscosity},
                                         {"-2 mm/s", -2e-3, dimension::velocity},
                                         {"3 1/ms", 3000, dimension::angular_velocity},
                                         {"3/s", 3, dimension::angular_velocity},
                                         {"2 pN*nm", 2e-21, dimension::torque},
                                         {"4 kPa/m", 4000, dimension::body_force},
                                         {"7 N/m^1.5", 7, dimension::stiffness}}) {
    const Quantity found = parse_quantity(row.text);
    EXPECT_DOUBLE_EQ(found.value, row.value) << row.text;
    EXPECT_TRUE(found.unit && found.unit->same_as(row.kind)) << row.text;
  }
  EXPECT_EQ(parse_quantity("1/6").value, 1.0 / 6);
  for (const char* text :
       {"1/0", "3 furlong", "3 MN/m", "1 000", "5 1", "2 /", "1.2.3", "1e999 m", "m", "0,5 mm"}) {
    EXPECT_NE(error_of([&] { parse_quantity(text); }), "") << text;
  }
}

TEST(UnitReader, ReadsDurationsAndAngles) {
  for (const char* text :
       {"5400", "5.4e3", "1.5h", "90 min", "90m", "1H30M", "1:30:00", "0-01:30:00"}) {
    EXPECT_EQ(parse_duration(text), 5400) << text;
  }
  EXPECT_EQ(parse_duration("1d12h"), 129600);
  for (const char* text : {"", "h", "1:30", "1d12", "2 weeks", "1,5h", "1h30", "-1:00:00"}) {
    EXPECT_NE(error_of([&] { parse_duration(text); }), "") << text;
  }
  EXPECT_EQ(parse_angle("60\u00B0"), 60);
  EXPECT_EQ(parse_angle("60deg"), 60);
  EXPECT_DOUBLE_EQ(parse_angle("1.5707963267948966 rad"), 90);
}

}  // namespace
}  // namespace kolloid::reader_tests
