#include "training/potential/leapfrog.h"

#include <ATen/ATen.h>

#include "simulator/laws/potential_geometry.h"
#include "simulator/laws/potential_table.h"

namespace crowdcheck::training {
namespace {

at::Tensor column_dots(const at::Tensor& a, const at::Tensor& b) { return (a * b).sum(0); }

// A length is never quite zero, where it would have no derivative.
at::Tensor column_lengths(const at::Tensor& vectors) { return (column_dots(vectors, vectors) + 1e-12).sqrt(); }

}  // namespace

LeapfrogIntegrator::LeapfrogIntegrator(std::span<const PotentialEpisode* const> episodes, at::ScalarType type) {
  std::vector<double> numbers;
  std::vector<int64_t> pairs;
  int64_t walkers = 0;
  for (const PotentialEpisode* episode : episodes) {
    for (const auto& [self, other] : episode->pairs) pairs.insert(pairs.end(), {walkers + self, walkers + other});
    for (const EpisodeWalker& one : episode->walkers) {
      numbers.insert(numbers.end(), {one.velocity.x, one.velocity.y, one.goal.x, one.goal.y, one.speed,
                                     one.scored ? 1.0 : 0.0, episode->tau, episode->sample_seconds / kStepsPerSample});
      for (const Vec2 place : one.path) numbers.insert(numbers.end(), {place.x, place.y});
      ++walkers;
    }
  }
  const at::Tensor rows = at::tensor(numbers).view({walkers, -1}).t().to(type).contiguous();
  velocity_ = rows.slice(0, 0, 2);
  goal_ = rows.slice(0, 2, 4);
  speed_ = rows[4];
  scored_ = rows[5];
  dt_ = rows[7];
  tau_ = at::maximum(rows[6], dt_);  // With a shorter tau, a step would overshoot.
  recorded_ = rows.slice(0, 8).view({-1, 2, walkers});
  walking_ = (speed_ > 0).to(type);
  const at::Tensor indices = at::tensor(pairs).view({std::ssize(pairs) / 2, 2}).t().contiguous();
  receivers_ = indices[0];
  sources_ = indices[1];
  source_stands_ = 1 - walking_.index_select(0, sources_);
}

// Returns the acceleration from the driving force and the simulator's learned law.
at::Tensor LeapfrogIntegrator::acceleration(const at::Tensor& at, const at::Tensor& velocity,
                                            const PotentialGradient& slopes) const {
  const at::Tensor to_goal = goal_ - at;
  const at::Tensor heading = to_goal * (walking_ / column_lengths(to_goal));
  const at::Tensor offset = at.index_select(1, receivers_) - at.index_select(1, sources_);
  const at::Tensor distance = column_lengths(offset);
  const at::Tensor normal = offset / distance;

  const at::Tensor stride = (heading * (kStrideSeconds * column_lengths(velocity))).index_select(1, sources_);
  const at::Tensor from_next = offset - stride;
  const at::Tensor next_distance = column_lengths(from_next);
  const at::Tensor sum = distance + next_distance;
  const at::Tensor minor = ((sum * sum - column_dots(stride, stride)) / 4).clamp_min(kMinSemiMinorSquared).sqrt();

  const at::Tensor other_heading = heading.index_select(1, sources_);
  const at::Tensor ahead = other_heading + source_stands_ * normal;
  const at::Tensor left = at::stack({-other_heading[1], other_heading[0]});
  const at::Tensor slope = slopes(at::stack({minor, column_dots(offset, ahead), column_dots(offset, left)}));
  at::Tensor gradient = (slope[0] * sum / (4 * minor)) * (normal + from_next / next_distance);
  if (slope.size(0) > 1) gradient = gradient + slope[1] * ahead + slope[2] * left;

  const at::Tensor seen = column_dots(heading.detach().index_select(1, receivers_), normal.detach()) <= -kCosineOfView;
  const at::Tensor fade = ((kPotentialReach - distance) / kPotentialFadeWidth).clamp(0, 1);
  const at::Tensor weight = fade * (-0.5 - 0.5 * seen.to(fade.scalar_type()));
  return ((speed_ * heading - velocity) / tau_).index_add(1, receivers_, weight * gradient);
}

// Each step is kick, drift, kick. The forces depend on the velocity, so the second kick takes them at the velocity that
// a whole first kick would give, which keeps the method of second order.
at::Tensor LeapfrogIntegrator::trajectories(const PotentialGradient& slopes) const {
  const at::Tensor half_dt = dt_ / 2;
  at::Tensor at = recorded_[0];
  at::Tensor kick = half_dt * acceleration(at, velocity_, slopes);
  at::Tensor halfway = velocity_ + kick;
  std::vector<at::Tensor> samples;
  for (size_t step = 1;; ++step) {
    at = at + dt_ * halfway;
    if (step % kStepsPerSample == 0) samples.push_back(at);
    if (samples.size() == kEpisodeSamples) return at::stack(samples);
    kick = half_dt * acceleration(at, halfway + kick, slopes);
    halfway = halfway + 2 * kick;
  }
}

at::Tensor LeapfrogIntegrator::mean_error(const PotentialGradient& slopes) const {
  const at::Tensor distances = column_lengths((trajectories(slopes) - recorded_.slice(0, 1)).transpose(0, 1));
  return (distances.mean(0) * scored_).sum() / scored_count();
}

}  // namespace crowdcheck::training
