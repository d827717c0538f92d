#include "checker/scheduling/compaction_planner.h"

#include <algorithm>
#include <numeric>
#include <span>

#include "base/lanes.h"

namespace crowdcheck::checker {
namespace {

// A smaller gain may be an error of the estimate, and would be lost to the runs that a sequential test wastes in its
// last block.
constexpr double kMinRelativeGain = 0.15;

// This bounds the work that an interruption loses, and the pauses of the progress bar.
constexpr double kMaxBlockSeconds = 0.25;

constexpr size_t kMaxRunsPerPlan = 1024;

// Returns the expected maximum of kLanes run lengths drawn from `sorted`. Lengths below `floor` count as `floor`.
double expected_max_length(std::span<const int64_t> sorted, int64_t floor = 0) {
  auto longest = static_cast<double>(floor);
  for (size_t k = 0; k < sorted.size(); ++k) {
    if (sorted[k] <= floor) continue;
    static_assert(std::has_single_bit(kLanes));
    double all_shorter = static_cast<double>(k) / static_cast<double>(sorted.size());
    for (size_t power = 1; power < kLanes; power *= 2) all_shorter *= all_shorter;
    longest += static_cast<double>(sorted[k] - floor) * (1 - all_shorter);
    floor = sorted[k];
  }
  return longest;
}

}  // namespace

void CompactionPlanner::record_start(size_t lanes, double seconds) {
  started_lanes_ += static_cast<double>(lanes);
  start_seconds_ += seconds;
}

void CompactionPlanner::record_states(int64_t states, size_t lanes, double seconds) {
  const auto count = static_cast<double>(states);
  const auto width = static_cast<double>(lanes);
  states_ += count;
  lanes_ += count * width;
  lanes_squared_ += count * width * width;
  seconds_ += seconds;
  lane_seconds_ += width * seconds;
}

void CompactionPlanner::replan_if_due() {
  if (run_lengths_.size() < runs_before_replan_) return;
  runs_before_replan_ = std::min(2 * runs_before_replan_, kMaxRunsPerPlan);
  list_candidates();
  choose_block_sizes();
  run_lengths_.clear();
}

int64_t CompactionPlanner::cut_off(size_t batches) const {
  const CutOffCandidate* choice = best_candidate(batches);
  return choice != nullptr ? choice->state : kNoCutOff;
}

// The last packed batch of a block is half empty on average.
double CompactionPlanner::CutOffCandidate::gain_seconds(size_t batches) const {
  const auto count = static_cast<double>(batches);
  return saved_seconds - packed_batch_seconds * std::max(1.0, straggler_share * count + 0.5) / count;
}

CompactionPlanner::StateCosts CompactionPlanner::state_costs() const {
  const double spread = states_ * lanes_squared_ - lanes_ * lanes_;
  const double max_per_lane = seconds_ / lanes_;
  const double slope = spread > 0 ? (states_ * lane_seconds_ - lanes_ * seconds_) / spread : max_per_lane;
  const double per_lane = std::clamp(slope, 0.0, max_per_lane);
  return {(seconds_ - per_lane * lanes_) / states_, per_lane};
}

const CompactionPlanner::CutOffCandidate* CompactionPlanner::best_candidate(size_t batches) const {
  const auto best =
      std::ranges::max_element(candidates_, {}, [&](const CutOffCandidate& one) { return one.gain_seconds(batches); });
  return best != candidates_.end() && best->gain_seconds(batches) > kMinRelativeGain * batch_seconds_ ? &*best
                                                                                                      : nullptr;
}

void CompactionPlanner::list_candidates() {
  candidates_.clear();
  if (const auto [least, most] = std::ranges::minmax(run_lengths_); least == most) return;
  std::ranges::sort(run_lengths_);
  const auto [shared, per_lane] = state_costs();
  const auto runs = static_cast<double>(run_lengths_.size());
  const double start = start_seconds_ / started_lanes_;
  const double mean_length = std::accumulate(run_lengths_.begin(), run_lengths_.end(), 0.0) / runs;
  batch_seconds_ = shared * expected_max_length(run_lengths_) + kLanes * (start + per_lane * mean_length);

  // Each cut-off that is tried leaves a fifth fewer stragglers than the one before.
  for (size_t left = run_lengths_.size() * 3 / 4; left > 0; left = left * 4 / 5) {
    const int64_t state = run_lengths_[run_lengths_.size() - 1 - left];
    const std::span<const int64_t> longer(std::ranges::upper_bound(run_lengths_, state), run_lengths_.end());
    if (longer.empty()) return;
    left = longer.size();
    const double stragglers = static_cast<double>(left) / runs;
    const double avoided = shared * (expected_max_length(run_lengths_, state) - static_cast<double>(state));
    const double repeated = kLanes * stragglers * (start + per_lane * static_cast<double>(state));
    candidates_.push_back({state, stragglers, avoided - repeated, shared * expected_max_length(longer)});
  }
}

void CompactionPlanner::choose_block_sizes() {
  constexpr double kMinGainOfDoubling = 0.02;
  block_sizes_ = {};
  double last_seconds = batch_seconds_;
  for (size_t batches = 2; batches <= kMaxBatchesPerBlock; batches *= 2) {
    const CutOffCandidate* choice = best_candidate(batches);
    if (choice == nullptr) continue;
    const double seconds = batch_seconds_ - choice->gain_seconds(batches);
    if (seconds * static_cast<double>(batches) > kMaxBlockSeconds) return;
    if (seconds > (1 - kMinGainOfDoubling) * last_seconds) return;
    if (block_sizes_.min_batches == 1) block_sizes_.min_batches = batches;
    block_sizes_.max_batches = batches;
    last_seconds = seconds;
  }
}

}  // namespace crowdcheck::checker
