// The planner's stream: advises a person frame after frame, from what their sensors see.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "app/planning/plan.h"
#include "models/sensing/anomaly/familiarity.h"
#include "planner/online_planner.h"

namespace crowdcheck::app {

// The scene and the constraints are read and parsed when the stream is made, and never again. It is for one thread at
// a time.
class PlanStream {
 public:
  static constexpr double kDefaultDeadlineMilliseconds = 100;

  // The request names no user and no goal, since the views give those. Its scene supplies walls, zones and the model,
  // and may be left out. Throws Error, also for constraints that are wrong whoever is in view.
  PlanStream(const PlanRequest& request, JobContext& context);

  // Builds the view of one frame. The zones are those that its goal may name.
  using MakeView = std::function<planner::View(std::span<const Zone> zones)>;

  // The deadline covers the call of `make_view` too. Throws Error for a view that makes no sense, and the stream then
  // goes on as if that view had not come.
  report::StreamAnswer advise(const MakeView& make_view);

 private:
  planner::OnlinePlanner planner_;
  std::optional<sensing::FamiliarityMonitor> familiarity_;
};

}  // namespace crowdcheck::app
