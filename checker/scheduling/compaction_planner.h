// Plans lane compaction: when to cut off the last undecided runs of a batch (the stragglers), and simulate them again
// later, packed into a batch with other stragglers.
//
// A batch goes on until its longest run is decided, however few lanes are left. Cutting it off after T states saves
// what it was expected to go on for. In return each of the k stragglers costs a sixteenth of a packed batch, which
// starts again from state 0. The saving and the cost both follow from the lengths of recent runs, and from the time
// that one state takes:
//
//     seconds = shared + per_lane * (lanes that are left).
//
// Only the shared part can be saved. It is measured, because it is nearly all of the time for a small crowd, and next
// to nothing for a large one, whose lanes are simulated one by one. No result depends on the plan.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace crowdcheck::checker {

inline constexpr size_t kMaxBatchesPerBlock = 256;
inline constexpr int64_t kNoCutOff = std::numeric_limits<int64_t>::max();

// The block sizes at which compaction saves time. Stragglers are packed within a block, so a block needs at least
// `min_batches`. Both are 1 if compaction never saves time.
struct CompactionBlockSizes {
  size_t min_batches = 1;
  size_t max_batches = 1;  // A larger block would save little more, or take too long.
};

// Chooses the cut-off for one worker, from the run lengths and timings of its own batches.
class CompactionPlanner {
 public:
  void record_start(size_t lanes, double seconds);
  void record_states(int64_t states, size_t lanes, double seconds);

  // Records that `count` runs were decided at `last_state`.
  void record_run_lengths(size_t count, int64_t last_state) {
    run_lengths_.insert(run_lengths_.end(), count, last_state);
  }

  // Makes a new plan if enough runs have been recorded. Call it when no straggler is waiting, or the runs would seem
  // too short.
  void replan_if_due();

  // Returns the state after which to cut off the batches of a block of this size, or kNoCutOff.
  [[nodiscard]] int64_t cut_off(size_t batches) const;

  [[nodiscard]] CompactionBlockSizes compaction_block_sizes() const { return block_sizes_; }

 private:
  struct StateCosts {
    double shared_seconds = 0;
    double per_lane_seconds = 0;
  };

  // One possible cut-off. Its times are per batch of the block.
  struct CutOffCandidate {
    int64_t state = 0;
    double straggler_share = 0;       // The fraction of the runs that would be cut off.
    double saved_seconds = 0;         // The time that is not simulated, less the per-lane time that is repeated.
    double packed_batch_seconds = 0;  // The shared time of one batch of stragglers.

    [[nodiscard]] double gain_seconds(size_t batches) const;
  };

  [[nodiscard]] StateCosts state_costs() const;
  [[nodiscard]] const CutOffCandidate* best_candidate(size_t batches) const;
  void list_candidates();
  void choose_block_sizes();

  std::vector<int64_t> run_lengths_;  // In states, recorded since the last plan.
  size_t runs_before_replan_ = 64;

  double started_lanes_ = 0;
  double start_seconds_ = 0;
  // These are sums over all states, for the least-squares fit of seconds against live lanes.
  double states_ = 0;
  double lanes_ = 0;
  double lanes_squared_ = 0;
  double seconds_ = 0;
  double lane_seconds_ = 0;

  double batch_seconds_ = 0;  // The expected time of a batch without a cut-off.
  std::vector<CutOffCandidate> candidates_;
  CompactionBlockSizes block_sizes_;
};

}  // namespace crowdcheck::checker
