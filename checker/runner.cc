#include "checker/runner.h"

#include <algorithm>
#include <bit>
#include <chrono>
#include <utility>

namespace crowdcheck::checker {
namespace {

// `runs` ascend, so a property that needs the last one needs them all.
LaneMask wanted_lanes(const Demand& demand, size_t property, const RunNumbers& runs) {
  const auto is_wanted = [&](uint64_t run) { return demand.lanes(property, run) != 0; };
  if (is_wanted(runs.back())) return kAllLanes;
  return first_lanes(static_cast<size_t>(std::ranges::find_if_not(runs, is_wanted) - runs.begin()));
}

size_t lane_count(unsigned lanes) { return static_cast<size_t>(std::popcount(lanes)); }

}  // namespace

double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

Runner::Runner(const Model& model, const Model* baseline, std::vector<Judge> judges, uint64_t seed, double (*clock)())
    : batch_(model.make_batch()),
      judges_(std::move(judges)),
      open_(judges_.size()),
      open_in_baseline_(judges_.size()),
      seed_(seed),
      clock_(clock) {
  if (std::ranges::any_of(judges_, [](Judge& judge) { return judge.baseline_monitor() != nullptr; })) {
    baseline_batch_ = (baseline != nullptr ? *baseline : model).make_batch();
  }
}

void Runner::run(Block& block, const Demand& demand) {
  block.outcomes.assign(block.batches * judges_.size(), {});
  const int64_t cut_off = compaction_.cut_off(block.batches);
  for (uint64_t first = block.first_run; first < block.end(); first += kLanes) {
    for (const size_t lane : EachLane(simulate(block, first, kAllLanes, demand, cut_off))) {
      stragglers_.push_back(first + lane);
    }
    // Stragglers are finished as early as possible, since an interruption loses every run after the first undecided
    // one.
    if (stragglers_.size() >= kLanes) finish_stragglers(block, demand);
  }
  if (!stragglers_.empty()) finish_stragglers(block, demand);
  compaction_.review();
}

void Runner::run_alone(Block& block, uint64_t run, const Demand& demand) {
  simulate(block, run, lane_bit(0), demand, kNoCutOff);
}

void Runner::finish_stragglers(Block& block, const Demand& demand) {
  const size_t count = std::min(stragglers_.size(), kLanes);
  RunNumbers runs = stragglers_[count - 1];
  std::copy_n(stragglers_.begin(), count, runs.begin());
  stragglers_.erase(stragglers_.begin(), stragglers_.begin() + static_cast<std::ptrdiff_t>(count));
  simulate(block, runs, first_lanes(count), demand, kNoCutOff);
}

LaneMask Runner::simulate(Block& block, const RunNumbers& runs, LaneMask lanes, const Demand& demand, int64_t cut_off) {
  const int64_t last_state = open_lanes(block, runs, lanes, demand);
  LaneMask live = live_lanes();
  if (live != 0 && baseline_batch_) simulate_baseline(block, runs, demand);
  if (live == 0 || demand.halted()) return 0;
  auto lap_seconds = [this, since = clock_()]() mutable {
    const double before = std::exchange(since, clock_());
    return since - before;
  };

  batch_->start(seed_, runs, live, last_state);
  observe(block, runs, demand, true);
  compaction_.note_start(lane_count(live), lap_seconds());
  for (int64_t state = 0;;) {
    const LaneMask before = std::exchange(live, live_lanes());
    compaction_.note_runs(lane_count(before ^ live), state);
    if (live == 0 || demand.halted()) return 0;
    if (state == cut_off) return live;
    // The clock is read only when a lane ends.
    const int64_t first = state;
    do {
      batch_->advance(live);
      observe(block, runs, demand, false);
    } while (++state < cut_off && live_lanes() == live && !demand.halted());
    compaction_.note_states(state - first, lane_count(live), lap_seconds());
  }
}

int64_t Runner::open_lanes(Block& block, const RunNumbers& runs, LaneMask lanes, const Demand& demand) {
  int64_t last_state = 0;
  for (size_t p = 0; p < judges_.size(); ++p) {
    open_[p] = lanes & wanted_lanes(demand, p, runs);
    for (const size_t lane : EachLane(open_[p])) {
      const Outcome& known = block.outcomes_of(runs[lane], judges_.size())[p];
      if (has_lane(known.decided(), block.lane_of(runs[lane]))) open_[p] ^= lane_bit(lane);
    }
    if (open_[p] != 0) last_state = std::max(last_state, judges_[p].last_state());
  }
  return last_state;
}

LaneMask Runner::live_lanes() const {
  LaneMask live = 0;
  for (const LaneMask open : open_) live |= open;
  return live;
}

void Runner::observe(Block& block, const RunNumbers& runs, const Demand& demand, bool starting) {
  logic::State& state = batch_->state();
  for (size_t p = 0; p < judges_.size(); ++p) {
    if (open_[p] != 0) open_[p] &= wanted_lanes(demand, p, runs);
    if (open_[p] == 0) continue;
    if (starting) {
      judges_[p].start(state, open_[p]);
    } else {
      judges_[p].observe(state);
    }
    record(p, block, runs);
  }
}

void Runner::record(size_t property, Block& block, const RunNumbers& runs) {
  const Judge& judge = judges_[property];
  const auto decided = static_cast<LaneMask>(open_[property] & ~judge.undecided());
  if (decided == 0) return;
  for (const size_t lane : EachLane(decided)) {
    Outcome& outcome = block.outcomes_of(runs[lane], judges_.size())[property];
    const size_t home = block.lane_of(runs[lane]);
    judge.enter(lane, outcome, home);
    outcome.agent_steps[home] += batch_->agent_steps(lane);
  }
  open_[property] ^= decided;
}

void Runner::simulate_baseline(Block& block, const RunNumbers& runs, const Demand& demand) {
  int64_t last_state = 0;
  LaneMask live = 0;
  for (size_t p = 0; p < judges_.size(); ++p) {
    const logic::Monitor* monitor = judges_[p].baseline_monitor();
    LaneMask& open = open_in_baseline_[p];
    open = monitor != nullptr ? open_[p] : 0;
    // A straggler's baseline run was decided in its first attempt.
    for (const size_t lane : EachLane(open)) {
      const Outcome& known = block.outcomes_of(runs[lane], judges_.size())[p];
      if (has_lane(known.other_decided(), block.lane_of(runs[lane]))) open ^= lane_bit(lane);
    }
    if (monitor != nullptr && open != 0) last_state = std::max(last_state, monitor->last_state());
    live |= open;
  }
  if (live == 0 || demand.halted()) return;
  baseline_batch_->start(seed_, runs, live, last_state);
  live = observe_baseline(block, runs, demand, true);
  while (live != 0 && !demand.halted()) {
    baseline_batch_->advance(live);
    live = observe_baseline(block, runs, demand, false);
  }
}

LaneMask Runner::observe_baseline(Block& block, const RunNumbers& runs, const Demand& demand, bool starting) {
  LaneMask live = 0;
  for (size_t p = 0; p < judges_.size(); ++p) {
    LaneMask& open = open_in_baseline_[p];
    if (open != 0) open &= wanted_lanes(demand, p, runs);
    if (open == 0) continue;
    logic::Monitor& monitor = *judges_[p].baseline_monitor();
    if (starting) {
      monitor.start(baseline_batch_->state(), open);
    } else {
      monitor.observe(baseline_batch_->state());
    }
    for (const size_t lane : EachLane(static_cast<LaneMask>(open & ~monitor.undecided()))) {
      Outcome& outcome = block.outcomes_of(runs[lane], judges_.size())[p];
      const size_t home = block.lane_of(runs[lane]);
      enter_other(monitor, lane, outcome, home);
      outcome.agent_steps[home] += baseline_batch_->agent_steps(lane);
    }
    open &= monitor.undecided();
    live |= open;
  }
  return live;
}

}  // namespace crowdcheck::checker
