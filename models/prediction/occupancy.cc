#include "models/prediction/occupancy.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "simulator/scene/prepared_site.h"

namespace crowdcheck {
namespace {

// The counts are integers, so their sums do not depend on the order in which threads add to them.
struct CellCounts {
  uint64_t runs = 0;
  uint64_t people = 0;
};

struct CellOccupant {
  std::pair<int64_t, int64_t> cell;
  size_t lane = 0;

  friend auto operator<=>(const CellOccupant&, const CellOccupant&) = default;
};

class OccupancyCounter {
 public:
  OccupancyCounter(Vec2 origin, double cell, std::optional<size_t> person, size_t times)
      : origin_(origin), cell_(cell), person_(person), counts_(times) {}

  // Simulates and counts a chunk of at most kLanes runs. Several threads may call it at once.
  void count(const CrowdModel& model, const TrajectoryRequest& chunk) {
    const std::unique_ptr<CrowdBatch> batch = model.make_crowd_batch();
    const LaneMask lanes = first_lanes(chunk.runs);
    batch->start(chunk.seed, chunk.first_run, lanes, state_for_time(chunk, chunk.times - 1, model.step()).state);
    std::vector<Body> before;
    int64_t state = 0;
    for (size_t time = 0; time < chunk.times; ++time) {
      const StateForTime due = state_for_time(chunk, time, model.step());
      for (; state < due.state; ++state) {
        if (state + 1 == due.state && due.fraction_before > 0) before = batch->crowd().bodies;
        batch->advance(lanes);
      }
      const CrowdState& crowd = batch->crowd();
      add(occupants(crowd, due.fraction_before > 0 ? before : crowd.bodies, due.fraction_before, lanes), time);
    }
  }

  [[nodiscard]] OccupancyMaps maps(double runs) const {
    OccupancyMaps result = {cell_, {}};
    for (const auto& cell_counts : counts_) {
      std::vector<OccupiedCell>& map = result.maps.emplace_back();
      for (const auto& [cell, seen] : cell_counts) {
        map.push_back({cell_ * Vec2{static_cast<double>(cell.first) + 0.5, static_cast<double>(cell.second) + 0.5},
                       static_cast<double>(seen.runs) / runs, static_cast<double>(seen.people) / runs / cell_ / cell_});
      }
    }
    return result;
  }

 private:
  [[nodiscard]] std::vector<CellOccupant> occupants(const CrowdState& crowd, std::span<const Body> before,
                                                    double fraction_before, LaneMask lanes) const {
    std::vector<CellOccupant> found;
    for (const int slot : crowd.active) {
      const auto index = static_cast<size_t>(slot);
      if (index >= before.size() || person_.value_or(index) != index) continue;
      for (const size_t lane : EachLane(crowd[slot].present & before[index].present & lanes)) {
        const Vec2 now = crowd[slot].at.get(lane);
        const Vec2 at = (origin_ + now + fraction_before * (before[index].at.get(lane) - now)) / cell_;
        found.push_back({{std::llround(std::floor(at.x)), std::llround(std::floor(at.y))}, lane});
      }
    }
    std::ranges::sort(found);
    return found;
  }

  void add(std::span<const CellOccupant> sorted, size_t time) {
    const std::scoped_lock lock(mutex_);
    for (size_t k = 0; k < sorted.size(); ++k) {
      CellCounts& cell_counts = counts_[time][sorted[k].cell];
      ++cell_counts.people;
      if (k == 0 || sorted[k] != sorted[k - 1]) ++cell_counts.runs;
    }
  }

  Vec2 origin_;
  double cell_;
  std::optional<size_t> person_;
  std::mutex mutex_;
  std::vector<std::map<std::pair<int64_t, int64_t>, CellCounts>> counts_;  // [time]
};

}  // namespace

OccupancyMaps predict_occupancy(const CrowdModel& model, const Scene& scene, double cell, std::optional<size_t> person,
                                const PredictionOptions& options) {
  OccupancyCounter counter(origin_of(scene), cell, person, options.request.times);
  for_each_run_chunk(options, kLanes, [&](const TrajectoryRequest& chunk) { counter.count(model, chunk); });
  return counter.maps(static_cast<double>(options.request.runs));
}

}  // namespace crowdcheck
