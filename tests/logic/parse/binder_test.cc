// Tests of binding: definitions, constants, imports, the library's namespace, and the messages for errors of sort.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>

#include "tests/logic/toy_world.h"

namespace crowdcheck::logic {
namespace {

using testing::HasSubstr;

std::optional<bool> for_three_people(const std::string& text, const ParseOptions& options = {}) {
  return evaluate_offline_on(text, with_heights({{1, 2, 3}, {4, 2, 3}}), options).value;
}

ParseOptions importing(const std::map<std::string, std::string>& files) {
  ParseOptions options;
  options.import = [files](const std::string& name, const Source&) {
    for (const std::string& full : {name, "library:" + name}) {
      if (files.contains(full)) return std::make_shared<const Source>(Source{full, files.at(full)});
    }
    throw Error("there is no file " + name);
  };
  return options;
}

TEST(Binder, ExpandsDefinitionsWithParametersOfAnySort) {
  for (const char* text :
       {"const k = 2 * j; const j = 1; height(bob) = k", "let h = height(ann); h = 1 & X h = 4",
        "let all(s, limit) = forall p in s: height(p) >= limit; all(others(ann), 2) & !all(crew, 2)",
        "let soon(f, t) = F<=t f; soon(height(ann) = 4, 0.1) & !soon(height(ann) = 4, 0)",
        "let rest(p) = others(p); sum(q in rest(bob): height(q)) = 4", "let twice(x) = 2 * x; twice(twice(1)) = 4",
        "let who(id) = person(id); height(who(1)) = 2 & height(who(\"0\")) = 1",
        "forall p in everyone: excess(p, height(p) - 1) = 1 & count(q in taller(height(p)): true) = 3 - excess(p)"}) {
    EXPECT_EQ(for_three_people(text), true) << text;
  }
}

TEST(Binder, DefinitionsCaptureNoNames) {
  for (const char* text :
       {"let beaten(q) = exists p in everyone: height(p) > height(q); exists p in everyone: beaten(p)",
        "const k = 1; let plus(x) = x + k; let other(k) = plus(k); other(5) = 6",
        "let each(f) = forall p in crew: exists q in crew: (f | height(q) = 0) & height(p) = height(q);"
        "each(exists p in everyone: exists q in others(p): height(p) = 2 & height(q) = 3)",
        "let each(f) = forall p in crew: f & F<=#1 height(p) > 2; each(exists p in everyone: G<=#1 height(p) = 2)"}) {
    EXPECT_EQ(for_three_people(text), true) << text;
  }
  EXPECT_THAT(error_message("let tall = height(p) > 1; forall p in crew: tall"), HasSubstr("1:19: unknown name 'p'"));
}

TEST(Binder, AUsersNameWinsOverABuiltInOne) {
  EXPECT_EQ(for_three_people("let height(p) = 9; height(ann) = 9"), true);
  EXPECT_EQ(for_three_people("const height = 2; height(bob) = height"), true);
  EXPECT_EQ(for_three_people("daylight = 7"), true);
  EXPECT_EQ(for_three_people("const daylight = 1; daylight = 1"), true);
}

TEST(Binder, ConstantsCanBeOverriddenOrRequired) {
  ParseOptions options;
  options.constants["room"] = 5;
  EXPECT_EQ(for_three_people("const room = 1; const twice = 2 * room; twice = 10", options), true);
  EXPECT_EQ(for_three_people("const room; room = 5", options), true);
  EXPECT_THAT(error_message("const room; true"), HasSubstr("1:7: the constant 'room' needs a value"));
  EXPECT_THAT(error_message("const rooms = 1; true", options),
              HasSubstr("no 'const' declares it; did you mean 'rooms'?"));
}

TEST(Binder, ImportsEachFileOnceAndRunsNoneOfItsQueries) {
  const ParseOptions options = importing({{"left", "import \"base\"; false"},
                                          {"right", "import \"base\"; let two = one + one"},
                                          {"base", "const one = 1"},
                                          {"ping", "import \"pong\""},
                                          {"pong", "import \"ping\""}});
  const std::string text = R"(import "left"; import "right"; two = 2)";
  EXPECT_EQ(parse_toy(text, options).size(), 1);
  EXPECT_EQ(for_three_people(text, options), true);
  EXPECT_THAT(error_message("import \"ping\"", options),
              HasSubstr("pong:1:8: the imports form a cycle: ping -> pong -> ping"));
  EXPECT_THAT(error_message("import \"lost\"", options), HasSubstr("test.bltl:1:8: there is no file lost"));
  EXPECT_THAT(error_message("import \"base\"; let one = 1", options), HasSubstr("'one' is already defined at base:1"));
  EXPECT_THAT(error_message("import \"base\""), HasSubstr("cannot be imported"));
}

TEST(Binder, SourcesShareOneNamespaceEvenUnderOneName) {
  const std::vector sources = {std::make_shared<const Source>(Source{"-p", "a > k"}),
                               std::make_shared<const Source>(Source{"-p", "const k = 1; b > k"})};
  EXPECT_EQ(parse_properties(sources, ToyVocabulary()).size(), 2);
}

TEST(Binder, ALibraryKeepsItsOwnMeaningsExceptForConstants) {
  ParseOptions options = importing(
      {{"library:sizes",
        "const limit = 1; const wanted; let crew = 10; let spare = wanted; let score(p) = height(p) + limit + crew"},
       {"library:more", "const limit = 2; let more = limit"}});
  const auto holds = [&](const std::string& text) { return for_three_people("import \"sizes\"; " + text, options); };
  EXPECT_EQ(holds("score(ann) = 12 & count(p in crew: true) = 2"), true);
  EXPECT_EQ(holds("let height(p) = 0; let limit = 0; score(ann) = 12 & limit = 0"), true);
  EXPECT_EQ(holds("let score(p) = 0; score(ann) = 0"), true);
  EXPECT_EQ(holds("const limit = 5; const wanted = 3; score(ann) = 16 & spare = 3"), true);
  EXPECT_EQ(holds("import \"more\"; score(ann) = 12 & more = 2"), true);
  EXPECT_THAT(error_message(R"(import "sizes"; spare > 0)", options), HasSubstr("'wanted' needs a value"));
  EXPECT_THAT(error_message(R"(import "sizes"; import "more"; limit > 0)", options), HasSubstr("defined in both"));
  options.constants["limit"] = 7;
  EXPECT_EQ(holds("score(ann) = 18"), true);
}

TEST(Binder, ExplainsWhatIsWrong) {
  const std::vector<std::array<const char*, 2>> cases = {
      {"heigth(ann) > 1", "1:1: unknown function 'heigth'; did you mean 'height'?"},
      {"height(anne) > 1", "1:8: unknown name 'anne'; did you mean 'ann'?"},
      {"height > 1", "'height' is a function and needs its arguments"},
      {"a(1) > 1", "'a' is not a function"},
      {"excess(ann, 1, 2) > 1", "'excess' takes 1 or 2 arguments, not 3"},
      {"height(crew) > 1", "1:8: expected a person, but 'crew' is a tag"},
      {"height(person(9)) > 1", "1:15: nobody has the id 9"},
      {"F<=1 a + 1", "1:6: expected a truth value, such as a comparison, but 'a + 1' is a number"},
      {"forall p in ann: true", "expected a set, but 'ann' is a person"},
      {"(F<=1 a=1) + 1 > 0", "expected a number, but '(F<=1 a=1)' is a temporal formula"},
      {"count(p in crew: F<=1 a=1) > 0", "1:18: an aggregate looks at one state"},
      {"abs(1, 2) > 0", "takes one argument"},
      {"min(1) > 0", "expected two or more numbers"},
      {"F<=#1.5 a=1", "1:5: a bound in steps must be a whole number"},
      {"F[3,1] a=1", "the window is reversed"},
      {"F[#1,2] a=1", "both ends of a window"},
      {"X[1,2] a=1", "'X' names one state"},
      {"F<=a a=1", "a bound must be constant"},
      {"F<=(0-1) a=1", "not negative"},
      {"F<=(1/0) a=1", "must be finite"},
      {"P>=1.5 [ true ]", "between 0 and 1"},
      {"const k = 0/0", "this is undefined"},
      {"const k = a", "must be constant"},
      {"const ann = 1", "the name 'ann' is taken by the person"},
      {"let f(x, x) = x", "1:10: there is already a parameter 'x'"},
      {"let f(x) = g(x); let g(x) = f(x)", "'f' is defined in terms of itself"},
      {"let f(x) = x; f(1, 2)", "'f' takes 1 argument, not 2"},
      {"let unused(p, t) = F<=(2 * t) heigth(p) > 1", "1:31: unknown function 'heigth'"},
      {"let unused(p) = height(p) & true", "1:17: expected a truth value"},
      {"let f(p) = height(p) > 1;\nf(crew)", "2:1: expected a person, but 'p' is a tag (in 'f', at test.bltl:1:19)"}};
  for (const auto& [text, message] : cases) EXPECT_THAT(error_message(text), HasSubstr(message)) << text;
}

TEST(Binder, RefusesDefinitionsThatExpandBeyondTheSizeLimits) {
  const auto chain = [](const char* first, const char* link, int count) {
    std::string text = first;
    for (int k = 1; k <= count; ++k) text += fmt::format(fmt::runtime(link), k, k - 1);
    return text;
  };
  EXPECT_THAT(error_message(chain("let f0 = a;", "let f{0} = f{1} + f{1};", 60)), HasSubstr("too large"));
  EXPECT_THAT(error_message(chain("let f0(x) = x;", "let f{0}(x) = f{1}(f{1}(x));", 60)), HasSubstr("too large"));
  EXPECT_THAT(error_message(chain("let f0 = a;", "let f{0} = -f{1};", 5000)), HasSubstr("nested too deep"));
  EXPECT_THAT(error_message(chain("let f5000(x) = x;", "let f{1}(x) = f{0}(x);", 5000)), HasSubstr("nested too deep"));
  EXPECT_THAT(error_message(chain("", "forall p{0} in crew: ", 65) + "true"), HasSubstr("more than 64 deep"));
}

}  // namespace
}  // namespace crowdcheck::logic
