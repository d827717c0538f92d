#include "planner/choice.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/clock.h"
#include "logic/monitor.h"
#include "logic/trace.h"

namespace crowdcheck::planner {
namespace {

constexpr uint64_t kFirstRuns = 32;
constexpr uint64_t kMostRuns = 128;

// A run's loss is exp(-t / kLossDecaySeconds), but at least kMinLoss, if it breaks the constraints at time t. Otherwise
// it is 0. A move's risk is its mean loss.
constexpr double kUrgencySeconds = 1.2;
constexpr double kLeastUrgency = 0.15;

// Risk is converted to seconds of delay, at kSecondsPerRisk while it is small. Beyond kSmallRisk the penalty grows as
// the logarithm, because in a dense crowd no move is free of risk, and dodging only puts it off.
constexpr double kSecondsPerRisk = 70;
constexpr double kSmallRisk = 0.02;
constexpr double kPartyCaution = 1.4;  // A party is slower than one person to get out of trouble later.
constexpr double kUnseenRisk = 0.004;  // The risk that the few runs of the first round may have missed.

constexpr double kRiskShare = 0.25;         // The part of the tolerance that applies to risk.
constexpr double kSecondsPerSwerve = 0.08;  // The penalty for changing the advice by 1 m/s.
constexpr double kBadProbability = 0.3;
constexpr double kChoosingShare = 0.55;  // The rest is for estimating the probability.
constexpr size_t kMostKeptBytes = size_t{256} << 20U;

struct Contender {
  size_t walk = 0;
  double cost = 0;  // The time to the goal, plus the penalty for changing the advice.
  double price = 0;
  std::vector<float> losses;  // One for each run so far.
  double risk = 0;
  double probability = 0;
  double robustness = 0;

  [[nodiscard]] double score() const { return cost + price * kSmallRisk * std::log1p(risk / kSmallRisk); }
};

// Whether the mean cost of `one` exceeds that of `best`, on the same futures, by at most the tolerance plus one
// standard error.
template <typename Cost>
bool no_worse(const Contender& one, const Contender& best, double tolerance, Cost cost) {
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

class Contest {
 public:
  Contest(MoveModel& model, const std::shared_ptr<const logic::Formula>& constraints, std::span<const Walk> walks,
          const Options& options, uint64_t seed, const Deadline& deadline)
      : model_(model),
        constraints_(constraints),
        walks_(walks),
        options_(options),
        seed_(seed),
        deadline_(deadline),
        monitor_(constraints, {model.step(), model.duration()}),
        most_runs_(options.runs.value_or(kMostRuns)),
        batch_(model.make_batch(std::min(most_runs_, runs_that_fit()))) {}

  Choice decide(std::optional<Vec2> previous) {
    const double price = kSecondsPerRisk * (walks_.front().members > 1 ? kPartyCaution : 1);
    std::vector<Contender> field;
    for (size_t k = 0; k < walks_.size(); ++k) {
      const double swerve = previous ? norm(walks_[k].move.velocity - *previous) : 0;
      field.push_back({k, walks_[k].seconds_to_go + kSecondsPerSwerve * swerve, price, {}});
    }
    std::ranges::stable_sort(field, {}, &Contender::cost);

    // If the cheapest move shows no risk, as on an empty floor, it is the best and no other need be tried.
    const checker::Stopwatch stopwatch;
    sample(field.front(), std::min<uint64_t>(kLanes, most_runs_));
    choice_.seconds_a_batch = stopwatch.seconds();
    for (uint64_t runs = kLanes; field.front().risk == 0 && runs < most_runs_ && !out_of_time();) {
      sample(field.front(), runs = std::min(runs + kLanes, most_runs_));
    }
    if (field.front().risk > 0) hold_rounds(field);
    choice_.walk = field.front().walk;
    return choice_;
  }

 private:
  [[nodiscard]] uint64_t runs_that_fit() const {
    const size_t bytes = sizeof(Body) * model_.head_count() * static_cast<size_t>(monitor_.last_state() + 1);
    return kMostKeptBytes / bytes * kLanes;
  }

  // Whether too little time is left for one more batch of new futures.
  [[nodiscard]] bool out_of_time() const { return deadline_.seconds_until(kChoosingShare) < choice_.seconds_a_batch; }

  // Gives the candidates their first runs, and drops those that it does not try.
  void hold_first_round(std::vector<Contender>& field, uint64_t runs) {
    // The candidates are in order of cost, so once one is safe, those that cost much more cannot win.
    double worth_trying = std::numeric_limits<double>::infinity();
    for (Contender& contender : field) {
      if (contender.cost > worth_trying) break;
      // Stopping is always tried, even after the deadline.
      if (deadline_.past(kChoosingShare) && !walks_[contender.walk].move.stops()) continue;
      sample(contender, std::min<uint64_t>(kLanes, runs));
      if (contender.probability > 0 || options_.runs) sample(contender, runs);
      if (contender.risk <= kRiskShare * options_.tolerance)
        worth_trying = std::min(worth_trying, contender.score() + contender.price * kUnseenRisk);
    }
    std::erase_if(field, [](const Contender& contender) { return contender.losses.empty(); });
  }

  // Leaves the winner at the front of `candidates`.
  void hold_rounds(std::vector<Contender>& field) {
    const bool hurried = deadline_.seconds_until(kChoosingShare) < 6 * choice_.seconds_a_batch;
    uint64_t runs = options_.runs ? most_runs_ : hurried ? kLanes : kFirstRuns;
    hold_first_round(field, runs);
    if (std::ranges::max(field, {}, &Contender::probability).probability < kBadProbability)
      return take_most_robust(field);

    for (rank(field); runs < most_runs_ && field.size() > 1; rank(field)) {
      const Contender safest = std::ranges::min(field, {}, &Contender::risk);
      field.resize(std::min(field.size(), std::max<size_t>(field.size() / 3, 4)));
      if (std::ranges::count(field, safest.walk, &Contender::walk) == 0) field.push_back(safest);
      // All candidates advance one batch at a time, so that they have had the same futures whenever time runs out.
      for (const uint64_t goal = std::min(2 * runs, most_runs_); runs < goal;) {
        if (out_of_time()) return rank(field);
        runs = std::min(runs + kLanes, goal);
        for (Contender& contender : field) sample(contender, runs);
      }
    }
  }

  // Sorts the candidates, best first. The whole tolerance applies to failures at any time, and a quarter of it to risk,
  // so a quarter as many immediate failures are tolerated.
  void rank(std::vector<Contender>& field) const {
    const Contender likeliest = std::ranges::max(field, {}, &Contender::probability);
    const Contender safest = std::ranges::min(field, {}, &Contender::risk);
    std::ranges::stable_sort(field, {}, &Contender::score);
    std::stable_partition(field.begin(), field.end(), [&](const Contender& one) {
      return no_worse(one, likeliest, options_.tolerance, [](float loss) { return loss > 0 ? 1.0 : 0.0; });
    });
    std::stable_partition(field.begin(), field.end(), [&](const Contender& one) {
      return no_worse(one, safest, kRiskShare * options_.tolerance, std::identity());
    });
  }

  void take_most_robust(std::vector<Contender>& field) {
    constexpr double kUnbounded = 1e6;
    std::ranges::stable_sort(field, {}, &Contender::risk);
    logic::Trace trace(constraints_, {kLanes, model_.step(), model_.duration()});
    size_t tried = 0;
    for (; tried < field.size() && (tried == 0 || !deadline_.past(kChoosingShare + 0.15)); ++tried) {
      start(field[tried], 0, kAllLanes);
      trace.clear();
      for (int64_t state = 0; state <= monitor_.last_state(); ++state) {
        if (state > 0) batch_->advance(kAllLanes);
        trace.append(batch_->state(), time_of_state(state, model_.step()));
      }
      for (size_t lane = 0; lane < kLanes; ++lane) {
        field[tried].robustness +=
            std::clamp(trace.evaluate(lane).robustness.value_or(0), -kUnbounded, kUnbounded) / kLanes;
      }
    }
    field.resize(tried);
    // Robustness is rounded to the centimetre, so that progress decides between moves that are about equally bad.
    std::ranges::stable_sort(
        field, {}, [](const Contender& one) { return std::pair(-std::round(100 * one.robustness), one.score()); });
    choice_.by_robustness = true;
  }

  void start(const Contender& contender, uint64_t first_run, LaneMask lanes) {
    model_.follow(walks_[contender.walk]);
    batch_->start(seed_, first_run, lanes, monitor_.last_state());
    choice_.runs += static_cast<uint64_t>(std::popcount(lanes));
  }

  // Simulates more runs of a candidate, until it has `runs` of them.
  void sample(Contender& contender, uint64_t runs) {
    std::vector<float>& losses = contender.losses;
    while (losses.size() < runs) {
      const size_t first = losses.size();
      const size_t count = std::min<size_t>(kLanes, runs - first);
      losses.resize(first + count);
      start(contender, first, first_lanes(count));
      monitor_.start(batch_->state(), first_lanes(count));
      LaneMask counted = 0;
      for (int64_t state = 0;; ++state) {
        for (const size_t lane : EachLane(monitor_.fails() & ~counted)) {
          const double urgency = std::exp(-time_of_state(state, model_.step()) / kUrgencySeconds);
          losses[first + lane] = static_cast<float>(std::max(urgency, kLeastUrgency));
        }
        counted = monitor_.fails();
        if (monitor_.undecided() == 0) break;
        batch_->advance(monitor_.undecided());
        monitor_.observe(batch_->state());
      }
    }
    const auto count = static_cast<double>(losses.size());
    contender.risk = std::accumulate(losses.begin(), losses.end(), 0.0) / count;
    contender.probability = static_cast<double>(std::ranges::count(losses, 0.0F)) / count;
  }

  MoveModel& model_;
  const std::shared_ptr<const logic::Formula>& constraints_;
  std::span<const Walk> walks_;
  const Options& options_;
  uint64_t seed_;
  const Deadline& deadline_;
  logic::Monitor monitor_;
  uint64_t most_runs_;
  std::unique_ptr<Batch> batch_;
  Choice choice_;
};

}  // namespace

Choice choose(MoveModel& model, const std::shared_ptr<const logic::Formula>& constraints, std::span<const Walk> walks,
              std::optional<Vec2> previous, const Options& options, uint64_t seed, const Deadline& deadline) {
  return Contest(model, constraints, walks, options, seed, deadline).decide(previous);
}

}  // namespace crowdcheck::planner
