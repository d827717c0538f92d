#include "checker/compaction.h"

#include <algorithm>
#include <numeric>
#include <span>

#include "base/lanes.h"

namespace crowdcheck::checker {
namespace {

// A smaller gain may be an error of the estimate, and would be lost to the runs that a sequential test wastes in its
// last block.
constexpr double kLeastGain = 0.15;

// This bounds the work that an interruption loses, and the pauses of the progress bar.
constexpr double kLongestBlockSeconds = 0.25;

constexpr size_t kMostLengthsInPlan = 1024;

// Returns the expected maximum of kLanes run lengths drawn from `sorted`. Lengths below `floor` count as `floor`.
double expected_longest(std::span<const int64_t> sorted, int64_t floor = 0) {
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

void Compaction::note_start(size_t lanes, double seconds) {
  started_lanes_ += static_cast<double>(lanes);
  start_seconds_ += seconds;
}

void Compaction::note_states(int64_t states, size_t lanes, double seconds) {
  const auto count = static_cast<double>(states);
  const auto width = static_cast<double>(lanes);
  states_ += count;
  lanes_ += count * width;
  lanes_squared_ += count * width * width;
  seconds_ += seconds;
  lane_seconds_ += width * seconds;
}

void Compaction::review() {
  if (lengths_.size() < lengths_wanted_) return;
  lengths_wanted_ = std::min(2 * lengths_wanted_, kMostLengthsInPlan);
  list_choices();
  size_blocks();
  lengths_.clear();
}

int64_t Compaction::cut_off(size_t batches) const {
  const Choice* choice = best_choice(batches);
  return choice != nullptr ? choice->state : kNoCutOff;
}

// The last packed batch of a block is half empty on average.
double Compaction::Choice::gain(size_t batches) const {
  const auto count = static_cast<double>(batches);
  return saved - packed * std::max(1.0, stragglers * count + 0.5) / count;
}

Compaction::Costs Compaction::state_costs() const {
  const double spread = states_ * lanes_squared_ - lanes_ * lanes_;
  const double all_own = seconds_ / lanes_;
  const double slope = spread > 0 ? (states_ * lane_seconds_ - lanes_ * seconds_) / spread : all_own;
  const double own = std::clamp(slope, 0.0, all_own);
  return {(seconds_ - own * lanes_) / states_, own};
}

const Compaction::Choice* Compaction::best_choice(size_t batches) const {
  const auto best = std::ranges::max_element(choices_, {}, [&](const Choice& one) { return one.gain(batches); });
  return best != choices_.end() && best->gain(batches) > kLeastGain * batch_seconds_ ? &*best : nullptr;
}

void Compaction::list_choices() {
  choices_.clear();
  if (const auto [least, most] = std::ranges::minmax(lengths_); least == most) return;
  std::ranges::sort(lengths_);
  const auto [shared, own] = state_costs();
  const auto runs = static_cast<double>(lengths_.size());
  const double start = start_seconds_ / started_lanes_;
  const double mean_length = std::accumulate(lengths_.begin(), lengths_.end(), 0.0) / runs;
  batch_seconds_ = shared * expected_longest(lengths_) + kLanes * (start + own * mean_length);

  // Each cut-off that is tried leaves a fifth fewer stragglers than the one before.
  for (size_t left = lengths_.size() * 3 / 4; left > 0; left = left * 4 / 5) {
    const int64_t state = lengths_[lengths_.size() - 1 - left];
    const std::span<const int64_t> longer(std::ranges::upper_bound(lengths_, state), lengths_.end());
    if (longer.empty()) return;
    left = longer.size();
    const double stragglers = static_cast<double>(left) / runs;
    const double going_on = shared * (expected_longest(lengths_, state) - static_cast<double>(state));
    const double repeated = kLanes * stragglers * (start + own * static_cast<double>(state));
    choices_.push_back({state, stragglers, going_on - repeated, shared * expected_longest(longer)});
  }
}

void Compaction::size_blocks() {
  constexpr double kWorthDoubling = 0.02;
  paying_ = {};
  double last_seconds = batch_seconds_;
  for (size_t batches = 2; batches <= kMostBatchesInBlock; batches *= 2) {
    const Choice* choice = best_choice(batches);
    if (choice == nullptr) continue;
    const double seconds = batch_seconds_ - choice->gain(batches);
    if (seconds * static_cast<double>(batches) > kLongestBlockSeconds) return;
    if (seconds > (1 - kWorthDoubling) * last_seconds) return;
    if (paying_.least == 1) paying_.least = batches;
    paying_.ample = batches;
    last_seconds = seconds;
  }
}

}  // namespace crowdcheck::checker
