#include "planner/moves/move_selection.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/state_time.h"
#include "logic/monitor/monitor.h"
#include "logic/offline/offline_monitor.h"

namespace crowdcheck::planner {
namespace {

constexpr uint64_t kFirstRoundRuns = 32;
constexpr uint64_t kMaxRunsPerMove = 128;

// A run's loss is exp(-t / kLossDecaySeconds), but at least kMinLoss, if it breaks the constraints at time t. Otherwise
// it is 0. A move's risk is its mean loss.
constexpr double kLossDecaySeconds = 1.2;
constexpr double kMinLoss = 0.15;

// Risk is converted to seconds of delay, at kSecondsPerRisk while it is small. Beyond kSmallRisk the penalty grows as
// the logarithm, because in a dense crowd no move is free of risk, and dodging only puts it off.
constexpr double kSecondsPerRisk = 70;
constexpr double kSmallRisk = 0.02;
constexpr double kPartyRiskFactor = 1.4;   // A party is slower than one person to get out of trouble later.
constexpr double kUndetectedRisk = 0.004;  // The risk that the few runs of the first round may have missed.

constexpr double kRiskToleranceFraction = 0.25;     // The part of the tolerance that applies to risk.
constexpr double kSecondsPerVelocityChange = 0.08;  // The penalty for changing the advice by 1 m/s.
constexpr double kMinAcceptableProbability = 0.3;
constexpr double kSelectionDeadlineFraction = 0.55;  // The rest is for estimating the probability.
constexpr size_t kMaxCacheBytes = size_t{256} << 20U;

struct CandidateMove {
  size_t trajectory_index = 0;
  double cost_seconds = 0;  // The time to the goal, plus the penalty for changing the advice.
  double seconds_per_risk = 0;
  std::vector<float> losses;  // One for each run so far.
  double risk = 0;
  double probability = 0;
  double robustness = 0;

  [[nodiscard]] double score() const {
    return cost_seconds + seconds_per_risk * kSmallRisk * std::log1p(risk / kSmallRisk);
  }
};

// Whether the mean cost of `one` exceeds that of `best`, on the same futures, by at most the tolerance plus one
// standard error.
template <typename Cost>
bool is_no_worse(const CandidateMove& one, const CandidateMove& best, double tolerance, Cost cost) {
  const size_t runs = std::min(one.losses.size(), best.losses.size());
  double sum = 0;
  double squares = 0;
  for (size_t run = 0; run < runs; ++run) {
    const double excess = cost(one.losses[run]) - cost(best.losses[run]);
    sum += excess;
    squares += excess * excess;
  }
  const auto count = static_cast<double>(runs);
  const double standard_error = std::sqrt(std::max(squares - sum * sum / count, 0.0)) / count;
  return sum / count <= tolerance + standard_error;
}

class SuccessiveHalving {
 public:
  SuccessiveHalving(MoveModel& model, const std::shared_ptr<const logic::Formula>& constraints,
                    std::span<const PartyTrajectory> trajectories, const PlannerOptions& options, uint64_t seed,
                    const Deadline& deadline)
      : model_(model),
        constraints_(constraints),
        trajectories_(trajectories),
        options_(options),
        seed_(seed),
        deadline_(deadline),
        monitor_(constraints, {model.step(), model.duration()}),
        max_runs_(options.runs.value_or(kMaxRunsPerMove)),
        batch_(model.make_batch(std::min(max_runs_, runs_that_fit_cache()))) {}

  MoveSelection select(std::optional<Vec2> previous_velocity) {
    const double seconds_per_risk = kSecondsPerRisk * (trajectories_.front().member_count > 1 ? kPartyRiskFactor : 1);
    std::vector<CandidateMove> candidates;
    for (size_t k = 0; k < trajectories_.size(); ++k) {
      const double velocity_change = previous_velocity ? norm(trajectories_[k].move.velocity - *previous_velocity) : 0;
      candidates.push_back(
          {k, trajectories_[k].seconds_to_goal + kSecondsPerVelocityChange * velocity_change, seconds_per_risk, {}});
    }
    std::ranges::stable_sort(candidates, {}, &CandidateMove::cost_seconds);

    // If the cheapest move shows no risk, as on an empty floor, it is the best and no other need be tried.
    const checker::Stopwatch stopwatch;
    sample(candidates.front(), std::min<uint64_t>(kLanes, max_runs_));
    selection_.seconds_per_batch = stopwatch.seconds();
    for (uint64_t runs = kLanes; candidates.front().risk == 0 && runs < max_runs_ && !out_of_time();) {
      sample(candidates.front(), runs = std::min(runs + kLanes, max_runs_));
    }
    if (candidates.front().risk > 0) run_rounds(candidates);
    selection_.trajectory_index = candidates.front().trajectory_index;
    return selection_;
  }

 private:
  [[nodiscard]] uint64_t runs_that_fit_cache() const {
    const size_t bytes = sizeof(Body) * model_.head_count() * static_cast<size_t>(monitor_.last_state() + 1);
    return kMaxCacheBytes / bytes * kLanes;
  }

  // Whether too little time is left for one more batch of new futures.
  [[nodiscard]] bool out_of_time() const {
    return deadline_.seconds_until(kSelectionDeadlineFraction) < selection_.seconds_per_batch;
  }

  // Gives the candidates their first runs, and drops those that it does not try.
  void run_first_round(std::vector<CandidateMove>& candidates, uint64_t runs) {
    // The candidates are in order of cost, so once one is safe, those that cost much more cannot win.
    double max_useful_cost = std::numeric_limits<double>::infinity();
    for (CandidateMove& candidate : candidates) {
      if (candidate.cost_seconds > max_useful_cost) break;
      // Stopping is always tried, even after the deadline.
      if (deadline_.has_passed(kSelectionDeadlineFraction) && !trajectories_[candidate.trajectory_index].move.stops())
        continue;
      sample(candidate, std::min<uint64_t>(kLanes, runs));
      if (candidate.probability > 0 || options_.runs) sample(candidate, runs);
      if (candidate.risk <= kRiskToleranceFraction * options_.tolerance)
        max_useful_cost = std::min(max_useful_cost, candidate.score() + candidate.seconds_per_risk * kUndetectedRisk);
    }
    std::erase_if(candidates, [](const CandidateMove& candidate) { return candidate.losses.empty(); });
  }

  // Leaves the winner at the front of `candidates`.
  void run_rounds(std::vector<CandidateMove>& candidates) {
    const bool hurried = deadline_.seconds_until(kSelectionDeadlineFraction) < 6 * selection_.seconds_per_batch;
    uint64_t runs = options_.runs ? max_runs_ : hurried ? kLanes : kFirstRoundRuns;
    run_first_round(candidates, runs);
    if (std::ranges::max(candidates, {}, &CandidateMove::probability).probability < kMinAcceptableProbability)
      return rank_by_robustness(candidates);

    for (rank(candidates); runs < max_runs_ && candidates.size() > 1; rank(candidates)) {
      const CandidateMove safest = std::ranges::min(candidates, {}, &CandidateMove::risk);
      candidates.resize(std::min(candidates.size(), std::max<size_t>(candidates.size() / 3, 4)));
      if (std::ranges::count(candidates, safest.trajectory_index, &CandidateMove::trajectory_index) == 0)
        candidates.push_back(safest);
      // All candidates advance one batch at a time, so that they have had the same futures whenever time runs out.
      for (const uint64_t target_runs = std::min(2 * runs, max_runs_); runs < target_runs;) {
        if (out_of_time()) return rank(candidates);
        runs = std::min(runs + kLanes, target_runs);
        for (CandidateMove& candidate : candidates) sample(candidate, runs);
      }
    }
  }

  // Sorts the candidates, best first. The whole tolerance applies to failures at any time, and a quarter of it to risk,
  // so a quarter as many immediate failures are tolerated.
  void rank(std::vector<CandidateMove>& candidates) const {
    const CandidateMove likeliest = std::ranges::max(candidates, {}, &CandidateMove::probability);
    const CandidateMove safest = std::ranges::min(candidates, {}, &CandidateMove::risk);
    std::ranges::stable_sort(candidates, {}, &CandidateMove::score);
    std::stable_partition(candidates.begin(), candidates.end(), [&](const CandidateMove& one) {
      return is_no_worse(one, likeliest, options_.tolerance, [](float loss) { return loss > 0 ? 1.0 : 0.0; });
    });
    std::stable_partition(candidates.begin(), candidates.end(), [&](const CandidateMove& one) {
      return is_no_worse(one, safest, kRiskToleranceFraction * options_.tolerance, std::identity());
    });
  }

  void rank_by_robustness(std::vector<CandidateMove>& candidates) {
    constexpr double kUnbounded = 1e6;
    std::ranges::stable_sort(candidates, {}, &CandidateMove::risk);
    logic::OfflineMonitor offline_monitor(constraints_, {kLanes, model_.step(), model_.duration()});
    size_t tried = 0;
    for (; tried < candidates.size() && (tried == 0 || !deadline_.has_passed(kSelectionDeadlineFraction + 0.15));
         ++tried) {
      start(candidates[tried], 0, kAllLanes);
      offline_monitor.clear();
      for (int64_t state = 0; state <= monitor_.last_state(); ++state) {
        if (state > 0) batch_->advance(kAllLanes);
        offline_monitor.append(batch_->state(), time_of_state(state, model_.step()));
      }
      for (size_t lane = 0; lane < kLanes; ++lane) {
        candidates[tried].robustness +=
            std::clamp(offline_monitor.evaluate(lane).robustness.value_or(0), -kUnbounded, kUnbounded) / kLanes;
      }
    }
    candidates.resize(tried);
    // Robustness is rounded to the centimetre, so that progress decides between moves that are about equally bad.
    std::ranges::stable_sort(candidates, {}, [](const CandidateMove& one) {
      return std::pair(-std::round(100 * one.robustness), one.score());
    });
    selection_.chosen_by_robustness = true;
  }

  void start(const CandidateMove& candidate, uint64_t first_run, LaneMask lanes) {
    model_.set_trajectory(trajectories_[candidate.trajectory_index]);
    batch_->start(seed_, first_run, lanes, monitor_.last_state());
    selection_.runs += static_cast<uint64_t>(std::popcount(lanes));
  }

  // Simulates more runs of a candidate, until it has `runs` of them.
  void sample(CandidateMove& candidate, uint64_t runs) {
    std::vector<float>& losses = candidate.losses;
    while (losses.size() < runs) {
      const size_t first = losses.size();
      const size_t count = std::min<size_t>(kLanes, runs - first);
      losses.resize(first + count);
      start(candidate, first, first_lanes(count));
      monitor_.start(batch_->state(), first_lanes(count));
      LaneMask counted = 0;
      for (int64_t state = 0;; ++state) {
        for (const size_t lane : EachLane(monitor_.fails() & ~counted)) {
          const double loss = std::exp(-time_of_state(state, model_.step()) / kLossDecaySeconds);
          losses[first + lane] = static_cast<float>(std::max(loss, kMinLoss));
        }
        counted = monitor_.fails();
        if (monitor_.undecided() == 0) break;
        batch_->advance(monitor_.undecided());
        monitor_.observe(batch_->state());
      }
    }
    const auto count = static_cast<double>(losses.size());
    candidate.risk = std::accumulate(losses.begin(), losses.end(), 0.0) / count;
    candidate.probability = static_cast<double>(std::ranges::count(losses, 0.0F)) / count;
  }

  MoveModel& model_;
  const std::shared_ptr<const logic::Formula>& constraints_;
  std::span<const PartyTrajectory> trajectories_;
  const PlannerOptions& options_;
  uint64_t seed_;
  const Deadline& deadline_;
  logic::Monitor monitor_;
  uint64_t max_runs_;
  std::unique_ptr<Batch> batch_;
  MoveSelection selection_;
};

}  // namespace

MoveSelection select_move(MoveModel& model, const std::shared_ptr<const logic::Formula>& constraints,
                          std::span<const PartyTrajectory> trajectories, std::optional<Vec2> previous_velocity,
                          const PlannerOptions& options, uint64_t seed, const Deadline& deadline) {
  return SuccessiveHalving(model, constraints, trajectories, options, seed, deadline).select(previous_velocity);
}

}  // namespace crowdcheck::planner
