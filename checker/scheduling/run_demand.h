// Tells the workers which runs each property still needs. Every worker reads it at every time step, so work that is no
// longer needed stops at once.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "base/lanes.h"

namespace crowdcheck::checker {

// The demand only ever falls, so a stale reading costs a little work and never changes a result.
class RunDemand {
 public:
  RunDemand(size_t property_count, const std::atomic<bool>* interrupt) : ends_(property_count), interrupt_(interrupt) {}

  [[nodiscard]] size_t property_count() const { return ends_.size(); }

  // The property needs only the runs whose numbers are below `end`.
  void set_end(size_t property, uint64_t end) { ends_[property].store(end, std::memory_order_relaxed); }
  [[nodiscard]] uint64_t end(size_t property) const { return ends_[property].load(std::memory_order_relaxed); }

  // Returns the first run that no property needs.
  [[nodiscard]] uint64_t end() const {
    uint64_t latest = 0;
    for (const auto& one : ends_) latest = std::max(latest, one.load(std::memory_order_relaxed));
    return latest;
  }

  // Returns the lanes that a property needs of the batch that starts at `first_run`.
  [[nodiscard]] LaneMask needed_lanes(size_t property, uint64_t first_run) const {
    const uint64_t last = ends_[property].load(std::memory_order_relaxed);
    return first_lanes(last > first_run ? std::min<uint64_t>(last - first_run, kLanes) : 0);
  }

  void halt() { halted_.store(true, std::memory_order_relaxed); }
  [[nodiscard]] bool interrupted() const {
    return interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed);
  }
  [[nodiscard]] bool halted() const { return halted_.load(std::memory_order_relaxed) || interrupted(); }

 private:
  std::vector<std::atomic<uint64_t>> ends_;
  const std::atomic<bool>* interrupt_;
  std::atomic<bool> halted_ = false;
};

}  // namespace crowdcheck::checker
