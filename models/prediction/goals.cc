#include "models/prediction/goals.h"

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
  if (std::ranges::none_of(scene.people, has_open_goal)) return shapes;
  for (const Goal& goal : scene.destinations) {
    shapes.push_back(goal.zone ? scene.zones[*goal.zone].shape
                               : Circle{goal.point.centre(), scene.parameters.goals.reach});
  }
  return shapes;
}

// Returns a person's displacement over the last `seconds`, or over as long as they were seen, if that is less.
Vec2 recent_stretch(const Person& person, double seconds) {
  if (person.paces.empty()) return kPaceSeconds * person.velocity.centre();
  Vec2 stretch;
  for (const Vec2 pace : person.paces) {
    stretch += std::clamp(seconds, 0.0, kPaceSeconds) * pace;
    seconds -= kPaceSeconds;
  }
  return stretch;
}

// Returns the logarithm of the mean of exp(x cos a) over all angles a.
double log_mean_over_directions(double x) {
  if (x < 30) return std::log(std::cyl_bessel_i(0.0, x));
  return x - std::log(2 * std::numbers::pi * x) / 2 + 1 / (8 * x);
}

// A distant wall or a vast map makes the cells grow, which can close doorways without the user having asked for it.
void warn_of_coarse_grid(const Terrain* terrain, double cell_asked_for, Warnings& warnings) {
  constexpr double kCellsInDoor = 2.42;
  constexpr double kUsualDoor = 0.8;
  if (terrain == nullptr || terrain->cell() <= std::max(cell_asked_for, kUsualDoor / kCellsInDoor)) return;
  warnings.push_back(fmt::format(
      "the floor is so large that the ways to destinations are found on cells of {:.2f} m, which may shut gaps under "
      "{:.1f} m; leave out the walls that are far from anyone",
      terrain->cell(), kCellsInDoor * terrain->cell()));
}

}  // namespace

bool has_open_goal(const Person& person) { return person.observed && person.goals.empty() && !person.direction; }

Goals::Goals(const Site& site, Warnings& warnings)
    : site_(&site), maps_(goal_maps(site, destination_shapes(site.scene()))) {
  const std::vector<Person>& people = site.scene().people;
  for (const Person& person : people) {
    chances_.push_back(count() > 0 && has_open_goal(person) ? chances_of(person) : std::vector<double>());
  }
  share_in_groups();
  if (count() > 0) warn_of_coarse_grid(map(0).terrain(), site.scene().parameters.goals.cell, warnings);
  for (size_t k = 0; k < count(); ++k) {
    const auto reaches = [&](const Person& person) { return std::isfinite(map(k).value(person.at.centre())); };
    if (std::ranges::any_of(people, reaches)) continue;
    warnings.push_back(fmt::format("nobody has a way to destination {} of {}, so it is not used", k + 1, count()));
  }
}

std::vector<double> Goals::chances_of(const Person& person) const {
  const SfmParameters::Goals& law = site_->scene().parameters.goals;
  const Vec2 at = person.at.centre();
  const Vec2 stretch = recent_stretch(person, law.seconds);
  std::vector<double> progress;
  double cost = 1;
  for (const CostToGo& one : *maps_) {
    const CostToGo::Slope slope = one.slope(at);
    if (!slope.there) cost = (slope.cost + one.slope(at - stretch).cost) / 2;
    double made = one.progress(at - stretch, at);
    // A track may graze a wall, where the grid has no values.
    if (!std::isfinite(made)) made = slope.cost * dot(slope.descent, stretch);
    progress.push_back(std::isfinite(one.value(at)) ? made : kNoProgress);
  }
  return weigh(std::move(progress), cost * norm(stretch), law.unknown);
}

std::vector<double> Goals::chances_ahead(Vec2 at, Vec2 velocity) const {
  const SfmParameters::Goals& law = site_->scene().parameters.goals;
  const Vec2 stretch = law.seconds * velocity;
  std::vector<double> progress;
  for (const CostToGo& one : *maps_) {
    const Vec2 descent = one.descent(at);
    progress.push_back(descent != Vec2{} ? dot(descent, stretch) : kNoProgress);
  }
  const bool blocked = site_->walls().separate(at, at + kWallAheadMetres * unit(velocity));
  return weigh(std::move(progress), norm(stretch), blocked ? 0 : law.unknown);
}

// Turns progress into probabilities. It works in logarithms, since the exponential of beta times a few metres would
// overflow.
std::vector<double> Goals::weigh(std::vector<double> progress, double most_progress, double unknown) const {
  const double beta = site_->scene().parameters.goals.beta;
  const std::vector<Goal>& destinations = site_->scene().destinations;
  double weights = 0;
  for (size_t k = 0; k < count(); ++k) weights += progress[k] > kNoProgress ? destinations[k].weight : 0;
  std::vector<double> chances = std::move(progress);
  for (size_t k = 0; k < count(); ++k) {
    if (chances[k] == kNoProgress) continue;
    chances[k] = beta * chances[k] + std::log((1 - unknown) * destinations[k].weight / weights);
  }
  chances.push_back(weights > 0 ? std::log(unknown) + log_mean_over_directions(beta * most_progress) : 0);
  const double best = std::ranges::max(chances);
  for (double& chance : chances) chance = std::exp(chance - best);
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  for (double& chance : chances) chance /= total;
  return chances;
}

void Goals::share_in_groups() {
  std::map<uint32_t, std::vector<size_t>> groups;
  for (size_t person = 0; person < chances_.size(); ++person) {
    const std::optional<uint32_t> group = site_->roles()[person].group;
    if (group && !chances_[person].empty()) groups[*group].push_back(person);
  }
  for (const auto& [group, members] : groups) {
    std::vector<double> mean(count() + 1);
    for (const size_t member : members) std::ranges::transform(mean, chances_[member], mean.begin(), std::plus());
    for (double& chance : mean) chance /= static_cast<double>(members.size());
    for (const size_t member : members) chances_[member] = mean;
  }
}

}  // namespace crowdcheck
