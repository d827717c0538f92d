#include "logic/inquest.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "base/clock.h"
#include "tests/logic/reference.h"

namespace crowdcheck::logic {
namespace {

using testing::ElementsAre;

std::string respelt(const std::string& text) {
  const std::shared_ptr<const Formula> formula = toy_formula(text);
  return spelling(Phrase(*formula->parts().back().node), ToyVocabulary(), {}, 100000);
}

struct Inquired {
  std::shared_ptr<const Formula> formula;
  ToyRun run;
  Inquest inquest{*formula, {0.1, std::nullopt}, kAllLanes};

  Inquired(const std::string& text, ToyRun states) : formula(toy_formula(text)), run(std::move(states)) {
    for (size_t k = 0; k < run.size(); ++k) inquest.append(run[k], time_of_state(static_cast<int64_t>(k), 0.1));
  }

  [[nodiscard]] Turning turning() const { return inquest.turning(0).value_or(Turning{false, -1, {}, {}}); }

  // The members whom the decisive atoms observe through a variable.
  std::vector<int> blamed() {
    Examiner examiner;
    examiner.look_at(run.at(static_cast<size_t>(turning().state)), 0, 0);
    std::vector<Finding> findings;
    for (const BoundNode& cause : turning().causes) examiner.find(cause, findings);
    std::vector<int> members;
    for (const Finding& finding : findings) {
      for (const BoundNode& reading : finding.readings) members.push_back(reading.binding.rbegin()->second);
    }
    return members;
  }
};

TEST(Spelling, WritesFormulasAsPeopleDo) {
  for (const char* text : {"G<=5 forall p in `Hall 2`: height(p) > 1.5", "G[#1,#3] (a = 1 => (F<=2 b = 1))",
                           "a > 0 & !(b > 0)", "a - (b - c) * 2 < min(a, -b)", "historically !present(ann)",
                           "(G<=1 a > 0) U<=2 count(p in everyone: present(p)) = 0"}) {
    EXPECT_EQ(respelt(text), text);
  }
}

TEST(Spelling, KeepsTheMeaningOfRandomFormulas) {
  reference::for_random_cases(300, [] {
    const std::string text = reference::spell(reference::random_formula());
    const ToyRun run = reference::random_run(8);
    RC_LOG() << text << "\n" << respelt(text) << "\n";
    const Evaluation before = traced(text, run);
    const Evaluation after = traced(respelt(text), run);
    RC_ASSERT(before.value == after.value && before.robustness == after.robustness);
  });
}

TEST(Inquest, FindsTheStateThatSettlesAFormula) {
  const ToyRun run = with_signals({{1, 0}, {2, 0}, {3, 1}, {4, 0}, {5, 0}, {6, 0}});
  for (const auto& [text, holds, state] : {std::tuple("G<=#5 a < 3", false, 2),
                                           {"G<=#4 a < 9", true, 4},
                                           {"F<=#5 a > 3", true, 3},
                                           {"F<=#3 a > 9", false, 3},
                                           {"a < 2 U<=#5 b = 1", false, 1},
                                           {"a < 9 U<=#5 b = 1", true, 2},
                                           {"a < 9 W<=#4 b = 7", true, 4},
                                           {"G<=#3 (b = 1 => F<=#2 a > 9)", false, 4},
                                           {"(G<=#5 a < 5) & G<=#5 b = 0", false, 2},
                                           {"X<=#4 once b = 1", true, 2},
                                           {"X<=#5 (a != 4 since b = 1)", false, 3}}) {
    const Turning turning = Inquired(text, run).turning();
    EXPECT_EQ(turning.holds, holds) << text;
    EXPECT_EQ(turning.state, state) << text;
  }
  EXPECT_FALSE(Inquired("G<=#9 a < 9", run).inquest.turning(0));
}

TEST(Inquest, FindsTheMembersWhoDecideTheVerdict) {
  const ToyRun run = with_heights({{1, 1, 1}, {1, 3, 1}, {4, 3, 5}});
  EXPECT_THAT(Inquired("G<=#2 forall p in everyone: height(p) < 2", run).blamed(), ElementsAre(1));
  EXPECT_THAT(Inquired("forall p in everyone: G<=#2 height(p) < 2", run).blamed(), ElementsAre(1));
  EXPECT_THAT(Inquired("forall p in everyone: F<=#1 height(p) > 2", run).blamed(), ElementsAre(0, 2));
  EXPECT_THAT(Inquired("G<=#2 max(p in everyone: height(p)) < 4", run).blamed(), ElementsAre(2));
  EXPECT_THAT(Inquired("G<=#2 count(p in everyone: height(p) > 3) < 2", run).blamed(), ElementsAre(0, 2));
}

TEST(Inquest, GivesTheSubformulasOfTheDecisiveMember) {
  const Inquired inquired("forall p in everyone: G<=#1 height(p) < 2", with_heights({{1, 1}, {1, 3}, {1, 1}, {1, 1}}));
  const std::vector<Subformula> rows = inquired.inquest.subformulas(0, inquired.turning().instances, 9);
  ASSERT_EQ(rows.size(), 3);
  EXPECT_EQ(spelling(rows[1].phrase, ToyVocabulary(), {{0, "bob"}}), "G<=#1 height(bob) < 2");
  EXPECT_EQ(rows[1].binding, (Binding{{0, 1}}));
  EXPECT_THAT(rows[1].truth, ElementsAre(false, false, true, std::nullopt));
}

TEST(Inquest, AgreesWithTheReferenceOnRandomFormulas) {
  reference::for_random_cases(300, [] {
    const reference::Tree tree = reference::random_formula();
    const Inquired inquired(reference::spell(tree), reference::random_run(8));
    const auto lane = static_cast<size_t>(reference::pick(kLanes));
    const std::optional<bool> value =
        reference::meaning(tree, {&inquired.run, lane, 8, inquired.inquest.times(), 7}).value;
    const std::optional<Turning> turning = inquired.inquest.turning(lane);
    RC_ASSERT((turning ? std::optional(turning->holds) : std::nullopt) == value);
    // RC_ASSERT evaluates both sides of a `||`.
    const bool within_run = !turning || (turning->state >= 0 && turning->state < 8);
    RC_ASSERT(within_run);
    const Subformula root = inquired.inquest.subformulas(lane, {}, 99).front();
    const bool agrees = !root.phrase.node->temporal || (root.truth.size() == size_t{8} && root.truth.front() == value);
    RC_ASSERT(agrees);
  });
}

}  // namespace
}  // namespace crowdcheck::logic
