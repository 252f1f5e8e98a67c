#include "solver/base/text.h"

#include <gtest/gtest.h>

#include "solver/base/error.h"

namespace sgbem {
namespace {

TEST(Text, NumbersReadBackExactly) {
  for (const double value : {0.1, -1e-300, 1.0 / 3, 123456789012.0}) EXPECT_EQ(plain_number(exact_text(value)), value);
  EXPECT_EQ(exact_text(2e6), "2000000");
  for (const char* text : {"", "1e999", "nan", "1 ", "0x10", "+-1"}) EXPECT_FALSE(plain_number(text)) << text;
}

TEST(Text, ACommaIsDecimalUnlessItCouldMarkThousands) {
  EXPECT_EQ(cell_number("0,125"), 0.125);
  EXPECT_EQ(cell_number("4,5"), 4.5);
  EXPECT_THROW(cell_number("4,500"), Error);
}

TEST(Text, CellsAreTidiedAndQuotedSafely) {
  EXPECT_EQ(tidy("\u00A0\u22121 \t"), "-1");
  EXPECT_EQ(in_quotes("a\xFF\n"), "\"a??\"");
  EXPECT_TRUE(tag_less("9", "10") && tag_less("10", "a"));
}

}  // namespace
}  // namespace sgbem
