#include "models/prediction/fitting/fit_score.h"

#include <algorithm>
#include <cmath>

#include "models/prediction/scoring/trajectory_scores.h"

namespace crowdcheck {
namespace {

constexpr double kNearMetres = 1.5;
constexpr double kMaxScoredDistanceMetres = 2;  // Greater distances are cut to this one.

// Forces show in the encounters, and hardly change where anyone ends up, so encounters are given more weight.
constexpr double kEncounterWeight = 10;

// Returns weighted distances as [ground truth][times + 1]: the distance to the nearest companion at each time, and then
// the closest encounter.
template <typename TrajectoryOf>
std::vector<double> neighbour_distances(const ForecastWindow& window, TrajectoryOf trajectory_of) {
  const std::vector<ForecastWindow::GroundTruth>& ground_truths = window.ground_truths;
  const size_t times = ground_truths.front().trajectory.size();
  std::vector<double> least(ground_truths.size() * (times + 1), kMaxScoredDistanceMetres * kMaxScoredDistanceMetres);
  for (size_t a = 0; a < ground_truths.size(); ++a) {
    const Person& person = window.people[ground_truths[a].person];
    for (size_t b = 0; b < a; ++b) {
      const Person& other = window.people[ground_truths[b].person];
      const bool companions = !person.group.empty() && person.group == other.group;
      if (!companions && norm(person.at.centre() - other.at.centre()) < kNearMetres) continue;
      const std::span<const Vec2> first = trajectory_of(ground_truths[a]);
      const std::span<const Vec2> second = trajectory_of(ground_truths[b]);
      for (size_t k = 0; k < times; ++k) {
        for (const size_t own : {a, b}) {
          double& square = least[own * (times + 1) + (companions ? k : times)];
          square = std::min(square, dot(first[k] - second[k], first[k] - second[k]));
        }
      }
    }
  }
  for (size_t k = 0; k < least.size(); ++k) {
    least[k] = std::sqrt(least[k]) * (k % (times + 1) == times ? kEncounterWeight : 1 / static_cast<double>(times));
  }
  return least;
}

double trajectory_energy_score(const TrajectorySamples& sampled, const ForecastWindow::GroundTruth& truth) {
  std::vector<Vec2> positions(sampled.runs());
  double sum = 0;
  for (size_t time = 0; time < sampled.times(); ++time) {
    gather_positions(sampled.trajectories(truth.person), time, positions);
    sum += position_energy_score(positions, truth.trajectory[time]);
  }
  return sum / static_cast<double>(sampled.times());
}

}  // namespace

FitScore fit_score(const TrajectorySamples& sampled, const ForecastWindow& window) {
  const auto distances_in = [&](size_t run) {
    return neighbour_distances(
        window, [&](const ForecastWindow::GroundTruth& truth) { return sampled.trajectory(truth.person, run); });
  };
  const std::vector<double> real =
      neighbour_distances(window, [](const ForecastWindow::GroundTruth& truth) { return std::span(truth.trajectory); });
  FitScore sum;
  // Each run is compared with the one before it, and the first with the last.
  std::vector<double> previous_distances = distances_in(sampled.runs() - 1);
  for (size_t run = 0; run < sampled.runs(); ++run) {
    std::vector<double> own = distances_in(run);
    for (size_t k = 0; k < own.size(); ++k) {
      double& part = k % (sampled.times() + 1) == sampled.times() ? sum.encounters : sum.positions;
      part += energy_score_term(std::abs(own[k] - real[k]), std::abs(own[k] - previous_distances[k]));
    }
    previous_distances = std::move(own);
  }
  FitScore mean;
  mean.add(1 / static_cast<double>(sampled.runs()), sum);
  for (const ForecastWindow::GroundTruth& truth : window.ground_truths)
    mean.positions += trajectory_energy_score(sampled, truth);
  return mean;
}

}  // namespace crowdcheck
