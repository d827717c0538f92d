#include "models/prediction/goals/goal_inference.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <numbers>
#include <numeric>

namespace crowdcheck {
namespace {

// The progress toward an unreachable destination.
constexpr double kNoProgress = -std::numeric_limits<double>::infinity();
constexpr double kWallAheadMetres = 4;

std::vector<Shape> destination_shapes(const Scene& scene) {
  std::vector<Shape> shapes;
  if (std::ranges::none_of(scene.people, has_unknown_goal)) return shapes;
  for (const Goal& goal : scene.destinations) {
    shapes.push_back(goal.zone ? scene.zones[*goal.zone].shape
                               : Circle{goal.point.centre(), scene.parameters.goals.reach});
  }
  return shapes;
}

// Returns a person's displacement over the last `seconds`, or over as long as they were seen, if that is less.
Vec2 recent_displacement(const Person& person, double seconds) {
  if (person.paces.empty()) return kPaceSeconds * person.velocity.centre();
  Vec2 displacement;
  for (const Vec2 pace : person.paces) {
    displacement += std::clamp(seconds, 0.0, kPaceSeconds) * pace;
    seconds -= kPaceSeconds;
  }
  return displacement;
}

// Returns the logarithm of the mean of exp(x cos a) over all angles a.
double log_mean_over_directions(double x) {
  if (x < 30) return std::log(std::cyl_bessel_i(0.0, x));
  return x - std::log(2 * std::numbers::pi * x) / 2 + 1 / (8 * x);
}

// A distant wall or a vast map makes the cells grow, which can close doorways without the user having asked for it.
void warn_of_coarse_grid(const CostGrid* grid, double cell_asked_for, Warnings& warnings) {
  constexpr double kCellsInDoor = 2.42;
  constexpr double kUsualDoorMetres = 0.8;
  if (grid == nullptr || grid->cell() <= std::max(cell_asked_for, kUsualDoorMetres / kCellsInDoor)) return;
  warnings.push_back(fmt::format(
      "the floor is so large that the ways to destinations are found on cells of {:.2f} m, which may shut gaps under "
      "{:.1f} m; leave out the walls that are far from anyone",
      grid->cell(), kCellsInDoor * grid->cell()));
}

}  // namespace

bool has_unknown_goal(const Person& person) { return person.observed && person.goals.empty() && !person.direction; }

GoalInference::GoalInference(const PreparedSite& site, Warnings& warnings)
    : site_(&site), maps_(goal_maps(site, destination_shapes(site.scene()))) {
  const std::vector<Person>& people = site.scene().people;
  for (const Person& person : people) {
    probabilities_.push_back(destination_count() > 0 && has_unknown_goal(person) ? infer_from_history(person)
                                                                                 : std::vector<double>());
  }
  average_within_groups();
  if (destination_count() > 0) warn_of_coarse_grid(map(0).grid(), site.scene().parameters.goals.cell, warnings);
  for (size_t k = 0; k < destination_count(); ++k) {
    const auto reaches = [&](const Person& person) { return std::isfinite(map(k).value(person.at.centre())); };
    if (std::ranges::any_of(people, reaches)) continue;
    warnings.push_back(
        fmt::format("nobody has a way to destination {} of {}, so it is not used", k + 1, destination_count()));
  }
}

std::vector<double> GoalInference::infer_from_history(const Person& person) const {
  const ModelParameters::GoalParameters& parameters = site_->scene().parameters.goals;
  const Vec2 at = person.at.centre();
  const Vec2 displacement = recent_displacement(person, parameters.seconds);
  std::vector<double> progress;
  double cost = 1;
  for (const CostToGo& one : *maps_) {
    const CostToGo::LocalSlope slope = one.slope(at);
    if (!slope.in_target) cost = (slope.cost + one.slope(at - displacement).cost) / 2;
    double made = one.progress(at - displacement, at);
    // A track may graze a wall, where the grid has no values.
    if (!std::isfinite(made)) made = slope.cost * dot(slope.descent, displacement);
    progress.push_back(std::isfinite(one.value(at)) ? made : kNoProgress);
  }
  return posterior(std::move(progress), cost * norm(displacement), parameters.unknown);
}

std::vector<double> GoalInference::probabilities_from_velocity(Vec2 at, Vec2 velocity) const {
  const ModelParameters::GoalParameters& parameters = site_->scene().parameters.goals;
  const Vec2 displacement = parameters.seconds * velocity;
  std::vector<double> progress;
  for (const CostToGo& one : *maps_) {
    const Vec2 descent = one.descent(at);
    progress.push_back(descent != Vec2{} ? dot(descent, displacement) : kNoProgress);
  }
  const bool blocked = site_->walls().is_line_of_sight_blocked(at, at + kWallAheadMetres * unit(velocity));
  return posterior(std::move(progress), norm(displacement), blocked ? 0 : parameters.unknown);
}

// Turns progress into probabilities. It works in logarithms, since the exponential of beta times a few metres would
// overflow.
std::vector<double> GoalInference::posterior(std::vector<double> progress, double max_progress, double unknown) const {
  const double beta = site_->scene().parameters.goals.beta;
  const std::vector<Goal>& destinations = site_->scene().destinations;
  double weights = 0;
  for (size_t k = 0; k < destination_count(); ++k) weights += progress[k] > kNoProgress ? destinations[k].weight : 0;
  std::vector<double> probabilities = std::move(progress);
  for (size_t k = 0; k < destination_count(); ++k) {
    if (probabilities[k] == kNoProgress) continue;
    probabilities[k] = beta * probabilities[k] + std::log((1 - unknown) * destinations[k].weight / weights);
  }
  probabilities.push_back(weights > 0 ? std::log(unknown) + log_mean_over_directions(beta * max_progress) : 0);
  const double best = std::ranges::max(probabilities);
  for (double& probability : probabilities) probability = std::exp(probability - best);
  const double total = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  for (double& probability : probabilities) probability /= total;
  return probabilities;
}

void GoalInference::average_within_groups() {
  std::map<uint32_t, std::vector<size_t>> groups;
  for (size_t person = 0; person < probabilities_.size(); ++person) {
    const std::optional<uint32_t> group = site_->roles()[person].group;
    if (group && !probabilities_[person].empty()) groups[*group].push_back(person);
  }
  for (const auto& [group, members] : groups) {
    std::vector<double> mean(destination_count() + 1);
    for (const size_t member : members) std::ranges::transform(mean, probabilities_[member], mean.begin(), std::plus());
    for (double& probability : mean) probability /= static_cast<double>(members.size());
    for (const size_t member : members) probabilities_[member] = mean;
  }
}

}  // namespace crowdcheck
