// When to give up the last undecided lanes of a batch, and simulate them again later with others of their kind.
//
// A batch goes on until its longest run is decided, however few lanes are left. Cutting it off after T states saves
// what it was expected to go on for. In return each of the k stragglers costs a sixteenth of a packed batch, which
// starts again from state 0. Both sides follow from the lengths of recent runs, and from what a state takes:
//
//     seconds = shared + own * (lanes that are left).
//
// Only the shared part can be saved. It is measured, because it is nearly all for a small crowd, and next to nothing
// for a large one, whose lanes are simulated one by one. No result depends on any of this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace crowdcheck::checker {

inline constexpr size_t kMostBatchesInBlock = 256;
inline constexpr int64_t kNoCutOff = std::numeric_limits<int64_t>::max();

// Stragglers are packed within a block, so it pays only in one of `least` batches or more. Both are 1 if it never does.
struct PayingBlocks {
  size_t least = 1;
  size_t ample = 1;  // More would add little, or take too long.
};

// What one worker has learnt from its batches.
class Compaction {
 public:
  void note_start(size_t lanes, double seconds);
  void note_states(int64_t states, size_t lanes, double seconds);

  // `count` runs were decided at this state.
  void note_runs(size_t count, int64_t last_state) { lengths_.insert(lengths_.end(), count, last_state); }

  // Plans anew if enough has been noted. Call it when no straggler is waiting, or the runs would seem too short.
  void review();

  // The state after which to give up on the batches of a block of this size, or kNoCutOff.
  [[nodiscard]] int64_t cut_off(size_t batches) const;

  [[nodiscard]] PayingBlocks paying_blocks() const { return paying_; }

 private:
  struct Costs {
    double shared = 0;
    double own = 0;
  };

  // Times are in seconds for each batch of the block.
  struct Choice {
    int64_t state = 0;
    double stragglers = 0;  // As a share of the runs.
    double saved = 0;       // What need not go on, less what is repeated lane by lane.
    double packed = 0;      // The shared part of one packed batch.

    [[nodiscard]] double gain(size_t batches) const;
  };

  [[nodiscard]] Costs state_costs() const;
  [[nodiscard]] const Choice* best_choice(size_t batches) const;
  void list_choices();
  void size_blocks();

  std::vector<int64_t> lengths_;  // Since the last plan.
  size_t lengths_wanted_ = 64;

  double started_lanes_ = 0;
  double start_seconds_ = 0;
  // Sums over all states, for the least-squares line of seconds on lanes.
  double states_ = 0;
  double lanes_ = 0;
  double lanes_squared_ = 0;
  double seconds_ = 0;
  double lane_seconds_ = 0;

  double batch_seconds_ = 0;  // Without a cut-off.
  std::vector<Choice> choices_;
  PayingBlocks paying_;
};

}  // namespace crowdcheck::checker
