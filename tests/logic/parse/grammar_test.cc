// Tests of the grammar: the spellings of operators, precedence, ambiguous formulas and syntax errors.

#include <gmock/gmock.h>

#include "tests/logic/toy_world.h"

namespace crowdcheck::logic {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int k = 0; k < count; ++k) all += text;
  return all;
}

ToyRun seven_states() { return with_signals({{1, 1}, {0, 1}, {0, 0}, {1, 0}, {0, 0}, {0, 0}, {0, 0}}); }

TEST(Grammar, ReadsEverySpelling) {
  for (const char* text :
       {"a = 1 & a == 1 && b != 0 and b ≠ 2 ∧ a ≥ 1 & a ≤ 1", "false | false || false or false ∨ true",
        "!false & not false & ¬false", "(false => false) & (false -> false) & (false → false)",
        "3 = 3. & .5 = 0.5 & 1e3 = 1000 & 1E-1 = 0.1 & a < 3000000000", "−a = 0 − 1 & a>-2", "(((a)-(b)) >= (0.0))",
        "abs(-2) = sqrt(4) & min(3, a, 2) = 1 & max(a, 2) = 2", "X F<=0.2 a=1", "¬(a ≥ 2) ∧ F≤0.3 (b ≠ 1)",
        "F[0.3,0.3] a=1 & time = 0.3", "F[#3, #(1+2)] a=1", "const k = 3; X<=#k (a=1)", "G c=0",
        "// Größe\n`a` = 1 // and so on", "P >= 1 & E = 1 & Q = 0", "P >= (1) U[0,1] true", "“quoted”: true;"}) {
    EXPECT_EQ(evaluate_offline_on(text, seven_states()).value, true) << text;
  }
}

TEST(Grammar, BindsFromTightestToLoosest) {
  for (const char* text :
       {"1 + 2 * 3 = 7", "-2 + 3 = 1", "8 / 4 / 2 = 1", "8 - 4 - 2 + 1 = 3", "2 * -3 = -6", "!a = 2", "!true | true",
        "true | true & false", "!(true | false => false)", "G<=#1 a=1 | b=1", "!(F<=#2 a=0 & b=1 & a=1)",
        "!(true | false U<=#0 false)", "!F<=#1 b=0", "a=1 & F<=#1 a=0 & b=1", "false => F<=1 false => false"}) {
    EXPECT_EQ(evaluate_offline_on(text, seven_states()).value, true) << text;
  }
  EXPECT_EQ(evaluate_offline_on("F<=#1 (b=1 & (G<=#1 (F<=#1 a=1)))", seven_states()).value, false);
}

TEST(Grammar, RefusesAnAmbiguousFormulaAndShowsBothReadings) {
  const std::vector<std::array<const char*, 3>> cases = {
      {"G<=5 a=1 & F<=1 b=1", "G<=5 (a=1 & F<=1 b=1)", "(G<=5 a=1) & F<=1 b=1"},
      {"c=1 | G a=1 => !F b=1", "G (a=1 => !F b=1)", "(G a=1) => !F b=1"},
      {"F<=1 a=1 U<=2 b=1", "F<=1 (a=1 U<=2 b=1)", "(F<=1 a=1) U<=2 b=1"},
      {"a=1 U<=1 b=1 & F<=1 c=1", "a=1 U<=1 (b=1 & F<=1 c=1)", "(a=1 U<=1 b=1) & F<=1 c=1"},
      {"a=1 U<=1 b=1 since c=1", "a=1 U<=1 (b=1 since c=1)", "(a=1 U<=1 b=1) since c=1"},
      {"forall p in crew: F a=1 & G b=1", "F (a=1 & G b=1)", "(F a=1) & G b=1"},
      {"a=1 => b=1 => c=1", "a=1 => (b=1 => c=1)", "(a=1 => b=1) => c=1"},
      {"a < b <= c", "a < b & b <= c", "(a < b) <= c"}};
  for (const auto& [text, one, other] : cases) {
    EXPECT_THAT(error_message(text), HasSubstr(std::string("'") + one + "' or '" + other + "'"));
    EXPECT_EQ(error_message(one), "");
  }
  for (const char* text : {"G<=5 a=1 & (F<=1 b=1)", "G<=5 forall p in crew: a=1 & F<=1 b=1", "G<=5 F<=1 a=1 & b=1",
                           "a=1 U<=1 !F<=1 b=1", "G<=5 a=1 & exists p in crew: a=1 U<=1 b=1"}) {
    EXPECT_EQ(error_message(text), "") << text;
  }
}

TEST(Grammar, SaysWhereAndWhatWasExpected) {
  EXPECT_EQ(error_message("true;\n¬ F<=1 a=1 $\n"),
            "test.bltl:2:12: expected an operator or ';', found '$'\n  ¬ F<=1 a=1 $\n             ^");
  const std::vector<std::array<const char*, 2>> cases = {
      {"a = \n\n", "1:4: expected a formula or a number, found the end of the text"},
      {"(a = 1;", "1:7: expected an operator or ')', found ';'"},
      {"P=? [ a = 1\nP=? [ true ]", "2:1: expected an operator or ']', found 'P'"},
      {"P=? a = 1", "1:5: expected '['"},
      {"true;;", "1:6: expected a formula"},
      {"F<5 a=1", "1:2: a bound is written"},
      {"F<=-1 a=1", "1:4: expected a bound"},
      {"F<=5s a=1", "1:4: '5s' is not a number"},
      {"a < 1e999", "1:5: the number 1e999 is out of range"},
      {"F[1 2] a=1", "1:5: expected ','"},
      {"forall p crew: true", "1:10: expected 'in'"},
      {"const count = 1", "1:7: expected a name, found the reserved word 'count'"},
      {"sum(a) > 1", "1:1: an aggregate is written like"},
      {"\"open: true\ntrue", "1:12: expected a closing '\"', found the end of the line"},
      {"é > 1", "1:1: expected a formula or a number, found 'é'"},
      {"a > \xFF", "1:5: expected a formula or a number, found the byte 0xFF"}};
  for (const auto& [text, message] : cases)
    EXPECT_THAT(error_message(text), StartsWith(std::string("test.bltl:") + message));
}

TEST(Grammar, KeepsNamesQueriesAndThresholds) {
  const std::vector<Property> properties = parse_toy(
      "const level = 0.9;\n\"a // b\": P>=level [ G<=1 // why\n   a > 0 ]; // done\n"
      "P = ? [ exists p in `Hall 2`:  true ]; a > 0; P>0 [true]; P≤1 [true]; P<(1/4) [true]");
  ASSERT_EQ(properties.size(), 6);
  EXPECT_EQ(properties[0].name, "a // b");
  EXPECT_EQ(properties[0].query, "P>=level [ G<=1 a > 0 ]");
  EXPECT_EQ(properties[0].where.line(), 2);
  EXPECT_EQ(properties[1].name, "P = ? [ exists p in `Hall 2`: true ]");
  EXPECT_EQ(properties[2].query, "a > 0");
  std::vector<std::pair<Relation, double>> thresholds;
  for (const Property& property : properties) {
    if (property.threshold) thresholds.emplace_back(property.threshold->relation, property.threshold->probability);
  }
  EXPECT_THAT(thresholds, testing::ElementsAre(std::pair(Relation::kAtLeast, 0.9), std::pair(Relation::kAbove, 0),
                                               std::pair(Relation::kAtMost, 1), std::pair(Relation::kBelow, 0.25)));
  EXPECT_THAT(parse_toy(" // nothing"), testing::IsEmpty());
}

TEST(Grammar, RefusesDeepNestingAndTakesLongChains) {
  EXPECT_EQ(evaluate_offline_on(repeated("(", 200) + "a=1" + repeated(")", 200), seven_states()).value, true);
  const std::string tall = repeated("X<=0 (c=1 | a=1 & !", 199) + "a=2" + repeated(")", 199);
  EXPECT_EQ(evaluate_offline_on(tall, seven_states()).value, true);
  EXPECT_EQ(run_monitor_on(tall, seven_states()).holds(), kAllLanes);
  EXPECT_EQ(
      evaluate_offline_on(repeated("abs(0 + 1 * -", 200) + "a" + repeated(")", 200) + " = 1", seven_states()).value,
      true);
  for (const char* opening : {"(", "!", "-", "F ", "abs(", "F<=(", "forall p in crew: ", "sum(p in taller("}) {
    EXPECT_THAT(error_message(repeated(opening, 50000) + "a=1"), HasSubstr("nested more than 200 deep")) << opening;
  }
  EXPECT_THAT(error_message(repeated("(", 201) + "a=1" + repeated(")", 201)), HasSubstr("nested more than 200 deep"));

  for (const std::string& text : {repeated("c=0 & ", 10000) + "a=1", repeated("a + ", 10000) + "0 = 10000",
                                  repeated("(X a=1) | ", 10000) + "b=1"}) {
    EXPECT_EQ(evaluate_offline_on(text, seven_states()).value, true);
    EXPECT_EQ(run_monitor_on(text, seven_states()).holds(), kAllLanes);
  }
}

}  // namespace
}  // namespace crowdcheck::logic
