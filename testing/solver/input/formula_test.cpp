#include "solver/model/model.h"

#include <gtest/gtest.h>

#include "solver/base/error.h"
#include "solver/base/limits.h"

namespace sgbem {
namespace {

TEST(Formula, EvaluatesExpressions) {
  const LoadCurves curves = read_load_curves({"Ramp", "3", "30", "ramp", "1", "10"});
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{{"1 + 2*3 - 4/8", 6.5},
                                                                               {"-2^2", -4},
                                                                               {"2^3^2", 512},
                                                                               {"2**-1", 0.5},
                                                                               {"T*X + y", 10},
                                                                               {"0,125", 0.125},
                                                                               {"-1,5e3", -1500},
                                                                               {"+.5", 0.5},
                                                                               {"1234,567", 1234.567},
                                                                               {"min(5, t, 3) + max(1,2)", 4},
                                                                               {"cos(PI)", -1},
                                                                               {"if(t > 1 and x <= 3, 7, 1/0)", 7},
                                                                               {"t == 2 || not(1)", 1},
                                                                               {"7 % 4 + mod(9, 4)", 4},
                                                                               {"RAMP", 20},
                                                                               {"sqrt(abs(-9)) * sign(-2)", -3}}) {
    EXPECT_DOUBLE_EQ(Formula(text, curves)(2, {3, 4}), value) << text;
  }
  EXPECT_EQ(Formula("ramp", curves)(0), 10);
  EXPECT_EQ(Formula("ramp", curves)(9), 30);
}

TEST(Formula, RejectsStatementsAndSyntaxErrors) {
  for (const char* text :
       {"t := 1", "x = 2", "1; 2", "while(1){}", "for(;;){}", "open('f')", "__import__", "1 +", "(1",   "1)",  "2t",
        "0,5*t",  "4,000", "sin",  "sin(1, 2)",  "min(1)",    "1e999",     "nan",        "inf", "t[0]", "\xff"}) {
    EXPECT_THROW(Formula{text}, Error) << text;
  }
}

TEST(Formula, PropagatesNaN) {
  for (const char* text : {"min(1, sqrt(-1))", "max(0/0, 1)", "if(0/0 > 1, 1, 2)", "(0/0)^0"})
    EXPECT_TRUE(std::isnan(Formula(text)(0))) << text;
}

TEST(Formula, EnforcesLengthAndNestingLimits) {
  std::string sum = "t";
  while (sum.size() + 2 <= max_formula_length) sum += "+t";
  EXPECT_EQ(Formula(sum)(1), max_formula_length / 2);
  EXPECT_THROW(Formula(sum + "+t"), Error);
  EXPECT_THROW(Formula(std::string(4000, '(') + "1" + std::string(4000, ')')), Error);
}

}  // namespace
}  // namespace sgbem
