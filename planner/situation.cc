#include "planner/situation.h"

#include <fmt/core.h>

namespace crowdcheck::planner {
namespace {

void require_within(std::string_view option, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw Error(fmt::format("{} must be from {} to {}, not {}", option, least, most, value));
}

}  // namespace

void validate(const PlannerOptions& options) {
  const MoveSet& moves = options.moves;
  require_within("--directions", moves.directions, 1, 360);
  require_within("the number of --speeds", static_cast<double>(moves.speed_fractions.size()), 1, 10);
  require_within("the number of --hold times", static_cast<double>(moves.hold_seconds.size()), 1, 10);
  for (const double share : moves.speed_fractions) require_within("--speeds, as shares of --speed,", share, 0.01, 1);
  for (const double seconds : moves.hold_seconds) require_within("--hold", seconds, 0.1, 60);
  require_within("--speed", options.response.max_speed, 0.01, kSpeedRange.most);
  require_within("--radius", options.response.radius, kRadiusRange.least, kRadiusRange.most);
  require_within("--lag", options.response.lag_seconds, 0, 10);
  require_within("--delay", options.response.delay_seconds, 0, 10);
  require_within("--compliance", options.response.compliance, 0.01, 1);
  require_within("--drift", options.response.velocity_deviation, 0, 10);
  require_within("--step", options.step_seconds, 0.01, 1);
  require_within("--horizon", options.horizon_seconds, options.step_seconds, 60);
  require_within("--tolerance", options.tolerance, 0, 1);
  require_within("--epsilon", options.epsilon, 0.001, 0.5);
  require_within("--alpha", options.alpha, 1e-9, 0.5);
  if (options.runs) require_within("--runs", static_cast<double>(*options.runs), 1, 1e6);
  if (options.deadline_seconds) require_within("--deadline", *options.deadline_seconds * 1000, 1, 3.6e6);
}

}  // namespace crowdcheck::planner
