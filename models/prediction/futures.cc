#include "models/prediction/futures.h"

#include <algorithm>

#include "base/clock.h"
#include "simulator/site.h"

namespace crowdcheck {
namespace {

// Copies each person's position, but leaves it unchanged in the lanes where they are absent.
void note_places(const CrowdState& crowd, std::vector<Floats2>& places) {
  for (size_t person = 0; person < places.size(); ++person) {
    const Body& body = crowd.bodies[person];
    if (body.present == kAllLanes) {
      places[person] = body.at;
      continue;
    }
    for (const size_t lane : EachLane(body.present)) places[person].set(lane, body.at.get(lane));
  }
}

}  // namespace

DueState due_state(const FutureRequest& request, size_t time, double step) {
  const double seconds = static_cast<double>(time + 1) * request.every;
  const int64_t state = first_state_from(seconds, step);
  const double early = static_cast<double>(state) - seconds / step;
  return {state, early > kStepTolerance ? early : 0};
}

Futures::Futures(const CrowdModel& model, const Scene& scene, const FutureRequest& request)
    : runs_(request.runs), times_(request.times), at_(scene.people.size() * runs_ * times_) {
  const Vec2 origin = origin_of(scene);
  const std::unique_ptr<CrowdBatch> batch = model.make_crowd_batch();
  std::vector<Floats2> now(scene.people.size());
  std::vector<Floats2> before;
  for (size_t first = 0; first < runs_; first += kLanes) {
    const LaneMask lanes = first_lanes(std::min(kLanes, runs_ - first));
    batch->start(request.seed, request.first_run + first, lanes, due_state(request, times_ - 1, model.step()).state);
    note_places(batch->crowd(), now);
    before = now;
    int64_t state = 0;
    for (size_t time = 0; time < times_; ++time) {
      const auto [due, early] = due_state(request, time, model.step());
      for (; state < due; ++state) {
        if (state + 1 == due) before = now;
        batch->advance(lanes);
        note_places(batch->crowd(), now);
      }
      for (size_t person = 0; person < now.size(); ++person) {
        for (const size_t lane : EachLane(lanes)) {
          const Vec2 at = now[person].get(lane);
          at_[(person * runs_ + first + lane) * times_ + time] = origin + at + early * (before[person].get(lane) - at);
        }
      }
    }
  }
}

}  // namespace crowdcheck
