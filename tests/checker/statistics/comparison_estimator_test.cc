#include <gmock/gmock.h>

#include <array>
#include <map>

#include "checker/statistics/paired_betting.h"
#include "tests/checker/toy_model.h"

namespace crowdcheck::checker {
namespace {

using logic::Relation;

struct PairedRisks {
  double holds = 0;
  double fails = 0;
  double misses = 0;
};

// Follows every sequence of pairs. A path that is dropped as negligible counts towards every risk.
class PairedPaths {
 public:
  PairedPaths(Relation relation, const Accuracy& accuracy) : test_(relation, accuracy) {}

  PairedRisks risks(double first_alone, double second_alone) {
    PairedRisks risks;
    Layer going = {{{0, 0}, 1.0}};
    for (uint64_t runs = 0; !going.empty(); ++runs) {
      Layer next;
      for (const auto& [counts, chance] : going) {
        const auto [first, second] = counts;
        if (chance < 1e-8) {
          risks = {risks.holds + chance, risks.fails + chance, risks.misses + chance};
        } else if (test_.is_done({runs, first, second})) {
          end({runs, first, second}, chance, first_alone - second_alone, risks);
        } else {
          next[{first + 1, second}] += chance * first_alone;
          next[{first, second + 1}] += chance * second_alone;
          next[counts] += chance * (1 - first_alone - second_alone);
        }
      }
      going = std::move(next);
    }
    return risks;
  }

 private:
  using Layer = std::map<std::pair<uint64_t, uint64_t>, double>;

  void end(PairCounts pairs, double chance, double difference, PairedRisks& risks) {
    const auto [entry, fresh] = conclusions_.try_emplace({pairs.runs, pairs.only_first, pairs.only_second});
    if (fresh) entry->second = test_.conclude(pairs);
    if (entry->second.verdict == Verdict::kHolds) risks.holds += chance;
    if (entry->second.verdict == Verdict::kFails) risks.fails += chance;
    if (!entry->second.interval.contains(difference)) risks.misses += chance;
  }

  PairedBettingTest test_;
  std::map<std::array<uint64_t, 3>, Conclusion> conclusions_;
};

TEST(PairedBettingTest, KeepsItsRisksOutsideTheIndifference) {
  Accuracy accuracy;
  accuracy.indifference = 0.4;
  accuracy.beta = 0.02;
  for (const Relation relation : {Relation::kAtLeast, Relation::kBelow}) {
    PairedPaths paths(relation, accuracy);
    for (const auto& [more, less] : {std::pair(0.4, 0.0), {0.5, 0.1}, {0.6, 0.2}, {0.7, 0.3}, {0.8, 0.1}, {1.0, 0.0}}) {
      const bool upward = relation == Relation::kAtLeast;
      const PairedRisks good = upward ? paths.risks(more, less) : paths.risks(less, more);
      const PairedRisks bad = upward ? paths.risks(less, more) : paths.risks(more, less);
      EXPECT_LE(good.fails, 0.05) << more;
      EXPECT_LE(bad.holds, 0.02) << more;
      EXPECT_GE(good.holds, 0.95) << more;
      EXPECT_LE(std::max(good.misses, bad.misses), 0.05) << more;
    }
    EXPECT_LE(paths.risks(0.3, 0.3).misses, 0.05);
  }
}

TEST(PairedBettingTest, WithFixedRunsHasNoIndifference) {
  Accuracy accuracy;
  accuracy.runs = 40;
  accuracy.alpha = 0.3;
  accuracy.beta = 0.01;
  PairedPaths paths(Relation::kAbove, accuracy);
  for (const double chance : {0.0, 0.05, 0.2, 0.35, 0.49}) {
    EXPECT_LE(paths.risks(chance, chance).holds, 0.01) << chance;
    EXPECT_LE(paths.risks(chance + 0.001, chance).fails, 0.15) << chance;
    EXPECT_LE(paths.risks(chance, 0.5).misses, 0.3) << chance;
  }
  EXPECT_GE(paths.risks(0.8, 0.05).holds, 0.95);
}

TEST(PairedBettingTest, GivesATieByTheRelationWhateverTheRisks) {
  Accuracy accuracy;
  accuracy.indifference = 0.1;
  for (const double beta : {0.001, 0.05, 0.3}) {
    accuracy.beta = beta;
    EXPECT_EQ(PairedPaths(Relation::kAtLeast, accuracy).risks(0, 0).holds, 1) << beta;
    EXPECT_EQ(PairedPaths(Relation::kAbove, accuracy).risks(0, 0).fails, 1) << beta;
  }
}

TEST(Comparison, CountsPairsAndGivesATieByTheRelation) {
  const Summary summary = ToyModel().check(
      "P [ u < 0.6 ] >= P [ X X v < 0.7 ]; P [ u < 0.6 ] < P [ u < 0.7 ];"
      "P [ u < 0.5 ] >= P [ u < 0.5 ]; P [ u < 0.5 ] > P [ u < 0.5 ]; P [ u < 0.5 ] <= P [ u < 0.5 ]");
  std::vector<std::optional<Verdict>> verdicts;
  for (const PropertyResult& result : summary.results) verdicts.push_back(result.conclusion.verdict);
  EXPECT_THAT(verdicts, testing::ElementsAre(Verdict::kFails, Verdict::kHolds, Verdict::kHolds, Verdict::kFails,
                                             Verdict::kHolds));

  const PropertyResult& result = summary.results[0];
  std::array<std::vector<uint64_t>, 4> kinds;
  for (uint64_t run = 0; run < result.tally.runs; ++run) {
    kinds.at((ToyModel::u_of(0, run) < 0.6 ? 1 : 0) + (ToyModel::v_of(0, run) < 0.7 ? 2 : 0)).push_back(run);
  }
  EXPECT_EQ(result.tally.successes, kinds[1].size() + kinds[3].size());
  EXPECT_EQ(result.compared.value_or(ComparisonDetails{}).second_successes, kinds[2].size() + kinds[3].size());
  EXPECT_EQ(result.compared.value_or(ComparisonDetails{}).joint_successes, kinds[3].size());
  EXPECT_EQ(result.witness, kinds[1].at(0));
  EXPECT_EQ(result.counterexample, kinds[2].at(0));
  EXPECT_TRUE(result.conclusion.interval.contains(-0.1));
  EXPECT_EQ(result.horizon_seconds, 2);
  EXPECT_LT(summary.results[1].tally.runs, result.tally.runs);
}

// A model with the toy model's runs, at a quarter of its time step.
class FineStepToyModel final : public Model {
 public:
  [[nodiscard]] const logic::Vocabulary& vocabulary() const override { return toy; }
  [[nodiscard]] double step() const override { return 0.25; }
  [[nodiscard]] std::optional<double> duration() const override { return std::nullopt; }
  [[nodiscard]] std::unique_ptr<Batch> make_batch() const override { return toy.make_batch(); }

  ToyModel toy;
};

TEST(Comparison, ReadsTheSecondFormulaOffTheSameRunOfTheBaseline) {
  const ToyModel model;
  const FineStepToyModel baseline;
  const std::array sources = {std::make_shared<const Source>(
      Source{"toy.bltl", "P [ (X time > u) & (F<=200 time * v > 1) ] > P [ X time > u ]"})};
  std::vector<logic::Property> properties = logic::parse_properties(sources, model);
  for (logic::Property& property : properties) {
    if (property.comparison) property.comparison->in_baseline = true;
  }
  Options options;
  options.accuracy.runs = 3000;
  uint64_t second = 0;
  uint64_t joint = 0;
  for (uint64_t run = 0; run < 3000; ++run) {
    second += ToyModel::u_of(0, run) < 0.25 ? 1 : 0;
    joint += ToyModel::u_of(0, run) < 0.25 && 200 * ToyModel::v_of(0, run) > 1 ? 1 : 0;
  }
  const uint64_t steps = check(model, baseline, properties, options).agent_steps;
  for (const int threads : {1, 3}) {
    options.threads = threads;
    const Summary summary = check(model, baseline, properties, options);
    EXPECT_EQ(summary.results[0].compared.value_or(ComparisonDetails{}).second_successes, second);
    EXPECT_EQ(summary.results[0].compared.value_or(ComparisonDetails{}).joint_successes, joint);
    EXPECT_EQ(summary.results[0].conclusion.verdict, Verdict::kHolds);
    EXPECT_EQ(summary.agent_steps, steps);
  }
}

}  // namespace
}  // namespace crowdcheck::checker
