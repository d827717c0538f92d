#include "models/prediction/trajectory_samples.h"

#include <algorithm>

#include "base/state_time.h"
#include "simulator/scene/prepared_site.h"

namespace crowdcheck {
namespace {

// Copies each person's position, but leaves it unchanged in the lanes where they are absent.
void copy_positions(const CrowdState& crowd, std::vector<Floats2>& positions) {
  for (size_t person = 0; person < positions.size(); ++person) {
    const Body& body = crowd.bodies[person];
    if (body.present == kAllLanes) {
      positions[person] = body.at;
      continue;
    }
    for (const size_t lane : EachLane(body.present)) positions[person].set(lane, body.at.get(lane));
  }
}

}  // namespace

StateForTime state_for_time(const TrajectoryRequest& request, size_t time, double step) {
  const double seconds = static_cast<double>(time + 1) * request.interval_seconds;
  const int64_t state = first_state_at_or_after(seconds, step);
  const double early = static_cast<double>(state) - seconds / step;
  return {state, early > kStepTolerance ? early : 0};
}

TrajectorySamples::TrajectorySamples(const CrowdModel& model, const Scene& scene, const TrajectoryRequest& request)
    : runs_(request.runs), times_(request.times), positions_(scene.people.size() * runs_ * times_) {
  const Vec2 origin = origin_of(scene);
  const std::unique_ptr<CrowdBatch> batch = model.make_crowd_batch();
  std::vector<Floats2> now(scene.people.size());
  std::vector<Floats2> before;
  for (size_t first = 0; first < runs_; first += kLanes) {
    const LaneMask lanes = first_lanes(std::min(kLanes, runs_ - first));
    batch->start(request.seed, request.first_run + first, lanes,
                 state_for_time(request, times_ - 1, model.step()).state);
    copy_positions(batch->crowd(), now);
    before = now;
    int64_t state = 0;
    for (size_t time = 0; time < times_; ++time) {
      const auto [due, early] = state_for_time(request, time, model.step());
      for (; state < due; ++state) {
        if (state + 1 == due) before = now;
        batch->advance(lanes);
        copy_positions(batch->crowd(), now);
      }
      for (size_t person = 0; person < now.size(); ++person) {
        for (const size_t lane : EachLane(lanes)) {
          const Vec2 at = now[person].get(lane);
          positions_[(person * runs_ + first + lane) * times_ + time] =
              origin + at + early * (before[person].get(lane) - at);
        }
      }
    }
  }
}

}  // namespace crowdcheck
