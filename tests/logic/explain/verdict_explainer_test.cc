#include "logic/explain/verdict_explainer.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "base/state_time.h"
#include "tests/logic/reference.h"

namespace crowdcheck::logic {
namespace {

using testing::ElementsAre;

std::string reprinted(const std::string& text) {
  const std::shared_ptr<const Formula> formula = toy_formula(text);
  return print_formula(SignedNode(*formula->parts().back().node), ToyVocabulary(), {}, 100000);
}

struct ExplainedRun {
  std::shared_ptr<const Formula> formula;
  ToyRun run;
  VerdictExplainer explainer{*formula, {0.1, std::nullopt}, kAllLanes};

  ExplainedRun(const std::string& text, ToyRun states) : formula(toy_formula(text)), run(std::move(states)) {
    for (size_t k = 0; k < run.size(); ++k) explainer.append(run[k], time_of_state(static_cast<int64_t>(k), 0.1));
  }

  [[nodiscard]] DecisivePoint decisive_point() const {
    return explainer.decisive_point(0).value_or(DecisivePoint{false, -1, {}, {}});
  }

  // The members whom the decisive atoms observe through a variable.
  std::vector<int> responsible_members() {
    StateExplainer state_explainer;
    state_explainer.set_state(run.at(static_cast<size_t>(decisive_point().state)), 0, 0);
    std::vector<DecisiveAtom> atoms;
    for (const BoundNode& cause : decisive_point().causes) state_explainer.find_decisive_atoms(cause, atoms);
    std::vector<int> members;
    for (const DecisiveAtom& atom : atoms) {
      for (const BoundNode& observation : atom.observations) members.push_back(observation.binding.rbegin()->second);
    }
    return members;
  }
};

TEST(FormulaPrinter, WritesFormulasAsPeopleDo) {
  for (const char* text : {"G<=5 forall p in `Hall 2`: height(p) > 1.5", "G[#1,#3] (a = 1 => (F<=2 b = 1))",
                           "a > 0 & !(b > 0)", "a - (b - c) * 2 < min(a, -b)", "historically !present(ann)",
                           "(G<=1 a > 0) U<=2 count(p in everyone: present(p)) = 0"}) {
    EXPECT_EQ(reprinted(text), text);
  }
}

TEST(FormulaPrinter, KeepsTheMeaningOfRandomFormulas) {
  reference::for_random_cases(300, [] {
    const std::string text = reference::formula_text(reference::random_formula());
    const ToyRun run = reference::random_run(8);
    RC_LOG() << text << "\n" << reprinted(text) << "\n";
    const OfflineVerdict before = evaluate_offline_on(text, run);
    const OfflineVerdict after = evaluate_offline_on(reprinted(text), run);
    RC_ASSERT(before.value == after.value && before.robustness == after.robustness);
  });
}

TEST(VerdictExplainer, FindsTheStateThatSettlesAFormula) {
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
    const DecisivePoint turning = ExplainedRun(text, run).decisive_point();
    EXPECT_EQ(turning.holds, holds) << text;
    EXPECT_EQ(turning.state, state) << text;
  }
  EXPECT_FALSE(ExplainedRun("G<=#9 a < 9", run).explainer.decisive_point(0));
}

TEST(VerdictExplainer, FindsTheMembersWhoDecideTheVerdict) {
  const ToyRun run = with_heights({{1, 1, 1}, {1, 3, 1}, {4, 3, 5}});
  EXPECT_THAT(ExplainedRun("G<=#2 forall p in everyone: height(p) < 2", run).responsible_members(), ElementsAre(1));
  EXPECT_THAT(ExplainedRun("forall p in everyone: G<=#2 height(p) < 2", run).responsible_members(), ElementsAre(1));
  EXPECT_THAT(ExplainedRun("forall p in everyone: F<=#1 height(p) > 2", run).responsible_members(), ElementsAre(0, 2));
  EXPECT_THAT(ExplainedRun("G<=#2 max(p in everyone: height(p)) < 4", run).responsible_members(), ElementsAre(2));
  EXPECT_THAT(ExplainedRun("G<=#2 count(p in everyone: height(p) > 3) < 2", run).responsible_members(),
              ElementsAre(0, 2));
}

TEST(VerdictExplainer, GivesTheSubformulasOfTheDecisiveMember) {
  const ExplainedRun explained("forall p in everyone: G<=#1 height(p) < 2",
                               with_heights({{1, 1}, {1, 3}, {1, 1}, {1, 1}}));
  const std::vector<Subformula> rows = explained.explainer.subformulas(0, explained.decisive_point().instances, 9);
  ASSERT_EQ(rows.size(), 3);
  EXPECT_EQ(print_formula(rows[1].signed_node, ToyVocabulary(), {{0, "bob"}}), "G<=#1 height(bob) < 2");
  EXPECT_EQ(rows[1].binding, (VariableBinding{{0, 1}}));
  EXPECT_THAT(rows[1].truth, ElementsAre(false, false, true, std::nullopt));
}

TEST(VerdictExplainer, AgreesWithTheReferenceOnRandomFormulas) {
  reference::for_random_cases(300, [] {
    const reference::FormulaTree tree = reference::random_formula();
    const ExplainedRun explained(reference::formula_text(tree), reference::random_run(8));
    const auto lane = static_cast<size_t>(reference::random_below(kLanes));
    const std::optional<bool> value =
        reference::evaluate_by_definition(tree, {&explained.run, lane, 8, explained.explainer.times(), 7}).value;
    const std::optional<DecisivePoint> turning = explained.explainer.decisive_point(lane);
    RC_ASSERT((turning ? std::optional(turning->holds) : std::nullopt) == value);
    // RC_ASSERT evaluates both sides of a `||`.
    const bool within_run = !turning || (turning->state >= 0 && turning->state < 8);
    RC_ASSERT(within_run);
    const Subformula root = explained.explainer.subformulas(lane, {}, 99).front();
    const bool agrees =
        !root.signed_node.node->temporal || (root.truth.size() == size_t{8} && root.truth.front() == value);
    RC_ASSERT(agrees);
  });
}

}  // namespace
}  // namespace crowdcheck::logic
