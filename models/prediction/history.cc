#include "models/prediction/history.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <vector>

#include "base/clock.h"

namespace crowdcheck {
namespace {

constexpr double kUsualRoughness = 0.15;  // The change from one pace to the next, in m/s.
constexpr double kLeastRoughness = 0.05;
constexpr double kFaintJitter = 0.01;  // In m/s. A track with less jitter counts as already smoothed.

// Statistics of the changes between a person's consecutive paces. Roughness is their root mean square. Jitter is how
// far each change undoes the one before, which measurement noise does and a real turn does not.
struct Unevenness {
  double squares = 0;  // Recent changes weigh more.
  double weights = 0;
  double reversals = 0;
  double pairs = 0;

  Unevenness() = default;
  explicit Unevenness(std::span<const Vec2> paces) {
    constexpr double kFading = 0.4;
    double weight = 1;
    for (size_t k = 0; k + 1 < paces.size(); ++k, weight *= kFading) {
      const Vec2 change = paces[k] - paces[k + 1];
      squares += weight * dot(change, change);
      weights += weight;
      if (k == 0) continue;
      reversals -= std::clamp(dot(change, paces[k - 1] - paces[k]), -1.0, 1.0);
      ++pairs;
    }
  }

  [[nodiscard]] double roughness(double otherwise) const {
    return weights > 0 ? std::sqrt(squares / weights) : otherwise;
  }
  [[nodiscard]] double jitter(double otherwise) const { return pairs > 0 ? reversals / pairs : otherwise; }
};

// Statistics of everyone in view, which stand in for the history that a newcomer lacks.
struct Throng {
  Unevenness unevenness;
  double mean_square_speed = 0;
  // For each group, the sum of its members' last paces, and their number.
  std::map<std::string, std::pair<Vec2, double>> groups;
};

// `unevenness` has an entry for each of the people.
Throng throng_of(std::span<const Person> people, std::span<const Unevenness> unevenness) {
  Throng throng;
  double squares = 1;  // The prior is one more person, who walks at 1 m/s.
  double count = 1;
  for (size_t k = 0; k < people.size(); ++k) {
    const Person& person = people[k];
    if (person.paces.empty()) continue;
    const Unevenness& own = unevenness[k];
    throng.unevenness.squares += std::min(own.squares, own.weights);
    throng.unevenness.weights += own.weights;
    throng.unevenness.reversals += own.reversals;
    throng.unevenness.pairs += own.pairs;
    squares += dot(person.paces[0], person.paces[0]);
    ++count;
    if (person.group.empty()) continue;
    throng.groups[person.group].first += person.paces[0];
    ++throng.groups[person.group].second;
  }
  throng.mean_square_speed = squares / count;
  return throng;
}

Vec2 fading_mean(std::span<const Vec2> paces, double fading) {
  Vec2 sum;
  double weights = 0;
  double weight = 1;
  for (const Vec2 pace : paces) {
    sum += weight * pace;
    weights += weight;
    weight *= fading;
  }
  return sum / weights;
}

Vec2 preferred_velocity(const Person& person, const Unevenness& own, const Throng& throng,
                        const SfmParameters::History& history) {
  const std::vector<Vec2>& paces = person.paces;
  const double usual_jitter = throng.unevenness.jitter(0);
  const double jitter = std::max((own.jitter(usual_jitter) + usual_jitter) / 2, 0.0);
  const double noisy = jitter / (jitter + kFaintJitter * kFaintJitter);
  Vec2 velocity = fading_mean(paces, history.smoothing * noisy);
  velocity += history.steadiness * (fading_mean(paces, 1) - velocity);
  if (const auto group = throng.groups.find(person.group); group != throng.groups.end() && group->second.second > 1) {
    const auto [sum, count] = group->second;
    velocity += history.companions * ((sum - paces[0]) / (count - 1) - velocity);
  }
  if (paces.size() > 1) velocity += history.turn * (1 - noisy) * (paces[0] - paces[1]);

  constexpr double kLeastShare = 0.85;  // Limits the slowing, so that a cyclist is not taken for a walker.
  const double speed = norm(velocity);
  if (speed == 0) return {};
  const double moving = speed * speed / (speed * speed + history.rest * history.rest);
  const double share = moving * std::max(1 + history.pull * (history.usual_speed - speed), kLeastShare);
  return std::min(share, kSpeedRange.most / speed) * velocity;
}

// Returns roughly how many strangers are within 4 m, by a Gaussian kernel. In a crowd of 1000 or more, only a sample is
// counted.
double strangers_round(const Person& person, std::span<const Person> people) {
  constexpr double kReach = 3;
  constexpr double kMostStrangers = 15;  // The recordings behind the coefficients have no more.
  const size_t stride = people.size() / 1000 + 1;
  double count = 0;
  for (size_t k = 0; k < people.size(); k += stride) {
    const Person& other = people[k];
    if (&other == &person || (!person.group.empty() && other.group == person.group)) continue;
    const Vec2 offset = other.at.centre() - person.at.centre();
    count += static_cast<double>(stride) * std::exp(-dot(offset, offset) / (2 * kReach * kReach));
  }
  return std::min(count, kMostStrangers);
}

}  // namespace

Scene with_estimates(Scene scene) {
  const SfmParameters::History& history = scene.parameters.history;
  const SfmParameters::Noise& noise = scene.parameters.noise;
  const auto paces = static_cast<size_t>(last_state_by(history.seconds, kPaceSeconds));
  if (paces == 0) return scene;
  std::vector<Unevenness> unevenness;
  unevenness.reserve(scene.people.size());
  for (Person& person : scene.people) {
    person.paces.resize(std::min(person.paces.size(), paces));
    unevenness.emplace_back(person.paces);
  }
  const Throng throng = throng_of(scene.people, unevenness);
  for (size_t k = 0; k < scene.people.size(); ++k) {
    Person& person = scene.people[k];
    if (!person.observed || person.velocity_error) continue;
    if (person.paces.empty()) {
      person.velocity_error = std::sqrt(throng.mean_square_speed / 2);
      continue;
    }
    const Vec2 velocity = preferred_velocity(person, unevenness[k], throng, history);
    const double roughness = unevenness[k].roughness(throng.unevenness.roughness(kUsualRoughness));
    person.velocity = RandomVec2::fixed(velocity);
    person.speed = Distribution::fixed(norm(velocity));
    person.velocity_error = std::hypot(noise.start * noise.start_velocity, history.error * roughness);
    person.erratic *= std::pow((roughness + kLeastRoughness) / (kUsualRoughness + kLeastRoughness), history.roughness) *
                      std::pow(1 + strangers_round(person, scene.people), history.crowding) *
                      (person.group.empty() ? 1 : history.grouped);
  }
  return scene;
}

}  // namespace crowdcheck
