#include "planner/planner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/clock.h"
#include "base/random.h"
#include "checker/check.h"
#include "logic/monitor.h"
#include "planner/choice.h"

namespace crowdcheck::planner {
namespace {

constexpr double kAnsweringShare = 0.85;
constexpr double kLongestLookSeconds = 600;

logic::ParsedSources parse_as_conjunction(Constraints constraints) {
  constraints.parsing.conjoin = true;
  return {constraints.sources, std::move(constraints.parsing)};
}

// The seeds of one decision. Purpose 0 is for choosing the move, and the others are for estimating probabilities.
uint64_t seed_for(const Options& options, uint64_t turn, uint64_t use) {
  const RandomWords words = run_key(options.seed, turn * 8 + use);
  return uint64_t{words[0]} << 32U | words[1];
}

// Estimates the probability that a move keeps to the constraints. It uses new runs, because those on which the winner
// was chosen are biased in its favour.
class Rater {
 public:
  Rater(MoveModel& model, const logic::Property& constraints, const Options& options, uint64_t turn)
      : model_(model), constraints_(constraints), options_(options), turn_(turn) {}

  // A probability near 0 or 1 needs few runs, so sampling has up to three stages, of sizes fixed in advance, and stops
  // when the interval is narrow enough. Each stage gets a third of alpha, so the interval is valid whichever is the
  // last.
  RatedMove rate(const Walk& walk, double affordable_runs) {
    model_.follow(walk);
    RatedMove rated = {walk.move, walk.user_velocity, walk.seconds_to_go, {}, {}};
    const double epsilon = options_.epsilon;
    const double miss = options_.alpha / 6;
    const double if_certain = std::log(miss) / std::log1p(-epsilon);
    const double if_even = std::log(1 / miss) / (2 * epsilon * epsilon);  // Okamoto's bound.
    std::vector<double> sizes = {if_certain, std::sqrt(if_certain * if_even), if_even};
    if (options_.runs) sizes = {static_cast<double>(*options_.runs)};
    for (size_t look = 0; look < sizes.size(); ++look) {
      const auto batches =
          std::max(std::min(std::ceil(sizes[look] / kLanes), std::floor(affordable_runs / kLanes)), 1.0);
      const uint64_t runs = options_.runs.value_or(static_cast<uint64_t>(batches) * kLanes);
      if (runs > rated.tally.runs) add_runs(rated.tally, runs - rated.tally.runs, look);
      const double each_side = options_.alpha / 2 / static_cast<double>(sizes.size());
      rated.interval = checker::clopper_pearson(rated.tally, each_side, each_side);
      if (std::max(rated.interval.high - rated.probability(), rated.probability() - rated.interval.low) <= epsilon)
        break;
    }
    return rated;
  }

  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  void add_runs(checker::Tally& tally, uint64_t runs, size_t look) {
    checker::Options sampling;
    sampling.accuracy.runs = runs;
    sampling.seed = seed_for(options_, turn_, 1 + look);
    sampling.threads = 1;
    const checker::Result result = checker::check(model_, {&constraints_, 1}, sampling).results.front();
    tally.runs += result.tally.runs;
    tally.successes += result.tally.successes;
    if (warnings_.empty()) warnings_ = result.warnings;
  }

  MoveModel& model_;
  const logic::Property& constraints_;
  const Options& options_;
  uint64_t turn_;
  Warnings warnings_;
};

}  // namespace

Planner::Planner(Scene place, Constraints constraints, Options options)
    : place_(std::move(place)),
      constraints_(parse_as_conjunction(std::move(constraints))),
      options_(std::move(options)),
      floor_(place_) {
  validate(options_);
  place_.people.clear();
  place_.crowds.clear();
}

Advice Planner::decide(const Situation& situation, uint64_t turn, const Deadline& deadline) {
  Advice advice;
  floor_.head_for(situation.goal, std::ranges::max(situation.party, {}, &Member::radius).radius);
  MoveModel model(place_, floor_, situation, options_, advice.warnings);
  const std::vector<logic::Property> constraints = logic::bind_properties(constraints_, model.vocabulary());
  if (constraints.empty()) throw Error("there are no constraints: the properties have definitions, but no query");
  const int64_t last_state = logic::Monitor(constraints[0].formula, {model.step(), model.duration()}).last_state();
  if (static_cast<double>(last_state) * options_.step > kLongestLookSeconds) {
    throw Error(constraints[0].where, fmt::format("constraints may look at most {} s ahead", kLongestLookSeconds));
  }

  Escort escort(situation.party, floor_, options_);
  advice.arrived = escort.arrived();
  advice.no_route = !advice.arrived && !escort.way();
  std::vector<Move> moves = list_moves(options_, escort.way().value_or(Floor::Way{}).heading);
  if (advice.arrived || advice.no_route) moves = {moves.back()};
  // Progress is measured after the longest move has had its effect, however short the constraints are.
  const double settled = options_.response.delay_seconds + std::ranges::max(options_.moves.hold_seconds) + 1;
  std::vector<Walk> walks;
  walks.reserve(moves.size());
  for (const Move& move : moves)
    walks.push_back(escort.walk(move, std::max(last_state, first_state_from(settled, options_.step))));

  const Choice choice =
      choose(model, constraints[0].formula, walks, situation.previous, options_, seed_for(options_, turn, 0), deadline);
  Rater rater(model, constraints[0], options_, turn);
  const double to_rate = options_.rank_all ? static_cast<double>(walks.size()) : 1;
  const double affordable =
      deadline.seconds_until(kAnsweringShare) / to_rate / std::max(choice.seconds_a_batch, 1e-6) * kLanes;
  advice.best = rater.rate(walks[choice.walk], affordable);
  advice.by_robustness = choice.by_robustness;
  advice.seconds_a_batch = choice.seconds_a_batch;
  advice.runs = choice.runs + advice.best.tally.runs;
  advice.warnings.insert(advice.warnings.end(), rater.warnings().begin(), rater.warnings().end());
  if (!options_.rank_all) return advice;

  for (size_t k = 0; k < walks.size(); ++k) {
    if (k == choice.walk) continue;
    advice.runs += advice.ranking.emplace_back(rater.rate(walks[k], affordable)).tally.runs;
  }
  std::ranges::stable_sort(advice.ranking, {},
                           [](const RatedMove& one) { return std::pair(-one.probability(), one.seconds_to_go); });
  advice.ranking.insert(advice.ranking.begin(), advice.best);
  return advice;
}

}  // namespace crowdcheck::planner
