#include "models/prediction/fit_score.h"

#include <algorithm>
#include <cmath>

#include "models/prediction/path_scores.h"

namespace crowdcheck {
namespace {

constexpr double kNearMetres = 1.5;
constexpr double kMostSpacing = 2;  // Greater distances are cut to this one.

// Forces show in the encounters, and hardly change where anyone ends up, so encounters are given more weight.
constexpr double kEncounterWeight = 10;

// Returns weighted distances as [ground truth][times + 1]: the distance to the nearest companion at each time, and then
// the closest encounter.
template <typename PathOf>
std::vector<double> spacings(const Moment& moment, PathOf path_of) {
  const std::vector<Moment::Truth>& truths = moment.truths;
  const size_t times = truths.front().path.size();
  std::vector<double> least(truths.size() * (times + 1), kMostSpacing * kMostSpacing);
  for (size_t a = 0; a < truths.size(); ++a) {
    const Person& person = moment.people[truths[a].person];
    for (size_t b = 0; b < a; ++b) {
      const Person& other = moment.people[truths[b].person];
      const bool companions = !person.group.empty() && person.group == other.group;
      if (!companions && norm(person.at.centre() - other.at.centre()) < kNearMetres) continue;
      const std::span<const Vec2> first = path_of(truths[a]);
      const std::span<const Vec2> second = path_of(truths[b]);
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

double path_energy_score(const Futures& futures, const Moment::Truth& truth) {
  std::vector<Vec2> positions(futures.runs());
  double sum = 0;
  for (size_t time = 0; time < futures.times(); ++time) {
    gather_positions(futures.paths(truth.person), time, positions);
    sum += position_energy_score(positions, truth.path[time]);
  }
  return sum / static_cast<double>(futures.times());
}

}  // namespace

FitScore fit_score(const Futures& futures, const Moment& moment) {
  const auto spacings_in = [&](size_t run) {
    return spacings(moment, [&](const Moment::Truth& truth) { return futures.path(truth.person, run); });
  };
  const std::vector<double> real = spacings(moment, [](const Moment::Truth& truth) { return std::span(truth.path); });
  FitScore sum;
  // Each run is compared with the one before it, and the first with the last.
  std::vector<double> spacings_before = spacings_in(futures.runs() - 1);
  for (size_t run = 0; run < futures.runs(); ++run) {
    std::vector<double> own = spacings_in(run);
    for (size_t k = 0; k < own.size(); ++k) {
      double& part = k % (futures.times() + 1) == futures.times() ? sum.encounters : sum.places;
      part += energy_score_term(std::abs(own[k] - real[k]), std::abs(own[k] - spacings_before[k]));
    }
    spacings_before = std::move(own);
  }
  FitScore mean;
  mean.add(1 / static_cast<double>(futures.runs()), sum);
  for (const Moment::Truth& truth : moment.truths) mean.places += path_energy_score(futures, truth);
  return mean;
}

}  // namespace crowdcheck
