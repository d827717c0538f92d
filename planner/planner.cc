#include "planner/planner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "base/state_time.h"
#include "checker/check.h"
#include "logic/monitor/monitor.h"
#include "planner/moves/move_selection.h"

namespace crowdcheck::planner {
namespace {

constexpr double kEstimationDeadlineFraction = 0.85;
constexpr double kMaxLookAheadSeconds = 600;

logic::ParsedSources parse_as_conjunction(Constraints constraints) {
  constraints.parsing.conjoin = true;
  return {constraints.sources, std::move(constraints.parsing)};
}

// The seeds of one decision. Purpose 0 is for choosing the move, and the others are for estimating probabilities.
uint64_t seed_for(const PlannerOptions& options, uint64_t decision_number, uint64_t purpose) {
  const RandomWords words = run_key(options.seed, decision_number * 8 + purpose);
  return uint64_t{words[0]} << 32U | words[1];
}

// Estimates the probability that a move keeps to the constraints. It uses new runs, because those on which the winner
// was chosen are biased in its favour.
class MoveRater {
 public:
  MoveRater(MoveModel& model, const logic::Property& constraints, const PlannerOptions& options,
            uint64_t decision_number)
      : model_(model), constraints_(constraints), options_(options), decision_number_(decision_number) {}

  // A probability near 0 or 1 needs few runs, so sampling has up to three stages, of sizes fixed in advance, and stops
  // when the interval is narrow enough. Each stage gets a third of alpha, so the interval is valid whichever is the
  // last.
  RatedMove rate(const PartyTrajectory& trajectory, double affordable_runs) {
    model_.set_trajectory(trajectory);
    RatedMove rated = {trajectory.move, trajectory.user_velocity, trajectory.seconds_to_goal, {}, {}};
    const double epsilon = options_.epsilon;
    const double miss = options_.alpha / 6;
    const double runs_if_certain = std::log(miss) / std::log1p(-epsilon);
    const double runs_if_even = std::log(1 / miss) / (2 * epsilon * epsilon);  // Okamoto's bound.
    std::vector<double> sizes = {runs_if_certain, std::sqrt(runs_if_certain * runs_if_even), runs_if_even};
    if (options_.runs) sizes = {static_cast<double>(*options_.runs)};
    for (size_t stage = 0; stage < sizes.size(); ++stage) {
      const auto batches =
          std::max(std::min(std::ceil(sizes[stage] / kLanes), std::floor(affordable_runs / kLanes)), 1.0);
      const uint64_t runs = options_.runs.value_or(static_cast<uint64_t>(batches) * kLanes);
      if (runs > rated.tally.runs) add_runs(rated.tally, runs - rated.tally.runs, stage);
      const double each_side = options_.alpha / 2 / static_cast<double>(sizes.size());
      rated.interval = checker::clopper_pearson(rated.tally, each_side, each_side);
      if (std::max(rated.interval.high - rated.probability(), rated.probability() - rated.interval.low) <= epsilon)
        break;
    }
    return rated;
  }

  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  void add_runs(checker::Tally& tally, uint64_t runs, size_t stage) {
    checker::Options sampling;
    sampling.accuracy.runs = runs;
    sampling.seed = seed_for(options_, decision_number_, 1 + stage);
    sampling.threads = 1;
    const checker::PropertyResult result = checker::check(model_, {&constraints_, 1}, sampling).results.front();
    tally.runs += result.tally.runs;
    tally.successes += result.tally.successes;
    if (warnings_.empty()) warnings_ = result.warnings;
  }

  MoveModel& model_;
  const logic::Property& constraints_;
  const PlannerOptions& options_;
  uint64_t decision_number_;
  Warnings warnings_;
};

}  // namespace

Planner::Planner(Scene environment, Constraints constraints, PlannerOptions options)
    : environment_(std::move(environment)),
      constraints_(parse_as_conjunction(std::move(constraints))),
      options_(std::move(options)),
      navigator_(environment_) {
  validate(options_);
  environment_.people.clear();
  environment_.crowds.clear();
}

Advice Planner::decide(const Situation& situation, uint64_t decision_number, const Deadline& deadline) {
  Advice advice;
  navigator_.set_goal(situation.goal, std::ranges::max(situation.party, {}, &PartyMember::radius).radius);
  MoveModel model(environment_, navigator_, situation, options_, advice.warnings);
  const std::vector<logic::Property> constraints = logic::bind_properties(constraints_, model.vocabulary());
  if (constraints.empty()) throw Error("there are no constraints: the properties have definitions, but no query");
  const int64_t last_state = logic::Monitor(constraints[0].formula, {model.step(), model.duration()}).last_state();
  if (static_cast<double>(last_state) * options_.step_seconds > kMaxLookAheadSeconds) {
    throw Error(constraints[0].where, fmt::format("constraints may look at most {} s ahead", kMaxLookAheadSeconds));
  }

  FormationController formation(situation.party, navigator_, options_);
  advice.arrived = formation.arrived();
  advice.no_route = !advice.arrived && !formation.route_ahead();
  std::vector<Move> moves = list_moves(options_, formation.route_ahead().value_or(Navigator::RouteAhead{}).heading);
  if (advice.arrived || advice.no_route) moves = {moves.back()};
  // Progress is measured after the longest move has had its effect, however short the constraints are.
  const double settling_seconds = options_.response.delay_seconds + std::ranges::max(options_.moves.hold_seconds) + 1;
  std::vector<PartyTrajectory> trajectories;
  trajectories.reserve(moves.size());
  for (const Move& move : moves)
    trajectories.push_back(formation.predict_trajectory(
        move, std::max(last_state, first_state_at_or_after(settling_seconds, options_.step_seconds))));

  const MoveSelection selection = select_move(model, constraints[0].formula, trajectories, situation.previous_velocity,
                                              options_, seed_for(options_, decision_number, 0), deadline);
  MoveRater rater(model, constraints[0], options_, decision_number);
  const double moves_to_rate = options_.rank_all ? static_cast<double>(trajectories.size()) : 1;
  const double affordable_runs = deadline.seconds_until(kEstimationDeadlineFraction) / moves_to_rate /
                                 std::max(selection.seconds_per_batch, 1e-6) * kLanes;
  advice.best = rater.rate(trajectories[selection.trajectory_index], affordable_runs);
  advice.chosen_by_robustness = selection.chosen_by_robustness;
  advice.seconds_per_batch = selection.seconds_per_batch;
  advice.runs = selection.runs + advice.best.tally.runs;
  advice.warnings.insert(advice.warnings.end(), rater.warnings().begin(), rater.warnings().end());
  if (!options_.rank_all) return advice;

  for (size_t k = 0; k < trajectories.size(); ++k) {
    if (k == selection.trajectory_index) continue;
    advice.runs += advice.ranking.emplace_back(rater.rate(trajectories[k], affordable_runs)).tally.runs;
  }
  std::ranges::stable_sort(advice.ranking, {},
                           [](const RatedMove& one) { return std::pair(-one.probability(), one.seconds_to_goal); });
  advice.ranking.insert(advice.ranking.begin(), advice.best);
  return advice;
}

}  // namespace crowdcheck::planner
