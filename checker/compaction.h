// Plans lane compaction: when to cut off the last undecided runs of a batch (the stragglers), and simulate them again
// later, packed into a batch with other stragglers.
//
// A batch goes on until its longest run is decided, however few lanes are left. Cutting it off after T states saves
// what it was expected to go on for. In return each of the k stragglers costs a sixteenth of a packed batch, which
// starts again from state 0. Both sides follow from the lengths of recent runs, and from what a state takes:
//
//     seconds = shared + own * (lanes that are left).
//
// Only the shared part can be saved. It is measured, because it is nearly all of the time for a small crowd, and next
// to nothing for a large one, whose lanes are simulated one by one. No result depends on the plan.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace crowdcheck::checker {

inline constexpr size_t kMostBatchesInBlock = 256;
inline constexpr int64_t kNoCutOff = std::numeric_limits<int64_t>::max();

// The block sizes at which compaction saves time. Stragglers are packed within a block, so a block needs at least
// `min_batches`. Both are 1 if compaction never saves time.
struct PayingBlocks {
  size_t least = 1;
  size_t ample = 1;  // A larger block would save little more, or take too long.
};

// Chooses the cut-off for one worker, from the run lengths and timings of its own batches.
class Compaction {
 public:
  void note_start(size_t lanes, double seconds);
  void note_states(int64_t states, size_t lanes, double seconds);

  // Records that `count` runs were decided at `last_state`.
  void note_runs(size_t count, int64_t last_state) { lengths_.insert(lengths_.end(), count, last_state); }

  // Makes a new plan if enough runs have been recorded. Call it when no straggler is waiting, or the runs would seem
  // too short.
  void review();

  // Returns the state after which to cut off the batches of a block of this size, or kNoCutOff.
  [[nodiscard]] int64_t cut_off(size_t batches) const;

  [[nodiscard]] PayingBlocks paying_blocks() const { return paying_; }

 private:
  struct Costs {
    double shared = 0;
    double own = 0;
  };

  // One possible cut-off. Its times are per batch of the block.
  struct Choice {
    int64_t state = 0;
    double stragglers = 0;  // The fraction of the runs that would be cut off.
    double saved = 0;       // The time that is not simulated, less the per-lane time that is repeated.
    double packed = 0;      // The shared time of one batch of stragglers.

    [[nodiscard]] double gain(size_t batches) const;
  };

  [[nodiscard]] Costs state_costs() const;
  [[nodiscard]] const Choice* best_choice(size_t batches) const;
  void list_choices();
  void size_blocks();

  std::vector<int64_t> lengths_;  // In states, recorded since the last plan.
  size_t lengths_wanted_ = 64;

  double started_lanes_ = 0;
  double start_seconds_ = 0;
  // These are sums over all states, for the least-squares fit of seconds against live lanes.
  double states_ = 0;
  double lanes_ = 0;
  double lanes_squared_ = 0;
  double seconds_ = 0;
  double lane_seconds_ = 0;

  double batch_seconds_ = 0;  // The expected time of a batch without a cut-off.
  std::vector<Choice> choices_;
  PayingBlocks paying_;
};

}  // namespace crowdcheck::checker
