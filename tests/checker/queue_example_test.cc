// The worked example of docs/architecture.md: a model that knows nothing of crowds' motion, and its check.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "checker/check.h"

namespace crowdcheck {
namespace {

// One name, `waiting`, and no functions.
class QueueVocabulary final : public logic::Vocabulary {
 public:
  [[nodiscard]] const std::vector<logic::Entity>& entities() const override { return entities_; }
  [[nodiscard]] const std::vector<logic::Function>& functions() const override { return functions_; }
  [[nodiscard]] logic::Entity resolve(const logic::Function& /*function*/, std::string_view /*label*/) const override {
    throw Error("a queue has no ids");
  }

 private:
  std::vector<logic::Entity> entities_ = {{"waiting", logic::kNumber, 0, "signal"}};
  std::vector<logic::Function> functions_;
};

// Each second someone joins the queue with probability 0.3.
class QueueBatch final : public Batch, logic::State {
 public:
  void start(uint64_t seed, const RunNumbers& runs, LaneMask /*lanes*/, int64_t /*last_state*/) override {
    random_.clear();
    for (size_t lane = 0; lane < kLanes; ++lane) random_.emplace_back(run_key(seed, runs[lane]), 0);
    waiting_.fill(0);
    steps_ = 0;
  }
  void advance(LaneMask lanes) override {
    for (const size_t lane : EachLane(lanes)) waiting_[lane] += random_[lane].uniform() < 0.3 ? 1 : 0;
    ++steps_;
  }
  logic::State& state() override { return *this; }
  [[nodiscard]] uint64_t agent_steps(size_t /*lane*/) const override { return steps_; }

 private:
  void numbers(const logic::Term& /*term*/, const logic::TermScope& /*scope*/, std::span<Numbers> out) override {
    std::ranges::fill(out, waiting_);
  }
  // The vocabulary has no truth values or sets, so these are never called.
  void truths(const logic::Term& /*term*/, const logic::TermScope& /*scope*/, std::span<LaneMask> /*out*/) override {}
  void members(const logic::Term& /*set*/, const logic::TermScope& /*scope*/, logic::SetMembers& /*out*/) override {}
  void candidates(const logic::Term& /*set*/, std::vector<int>& /*out*/) override {}

  Numbers waiting_ = {};
  std::vector<RandomStream> random_;
  uint64_t steps_ = 0;
};

class QueueModel final : public Model {
 public:
  [[nodiscard]] const logic::Vocabulary& vocabulary() const override { return words_; }
  [[nodiscard]] double step() const override { return 1; }
  [[nodiscard]] std::optional<double> duration() const override { return std::nullopt; }
  [[nodiscard]] std::unique_ptr<Batch> make_batch() const override { return std::make_unique<QueueBatch>(); }

 private:
  QueueVocabulary words_;
};

TEST(WorkedExample, TheQueueStaysEmptyAsOftenAsItShould) {
  const QueueModel model;
  const std::vector sources = {std::make_shared<const Source>(Source{"query", "P=? [ G<=3 waiting = 0 ]"})};
  const checker::Summary summary = checker::check(model, logic::parse_properties(sources, model.vocabulary()));
  EXPECT_NEAR(summary.results[0].estimate().value_or(0), std::pow(0.7, 3), 0.01);
}

}  // namespace
}  // namespace crowdcheck
