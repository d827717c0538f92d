#include "models/field/exit_probabilities.h"

#include <cmath>
#include <map>
#include <numeric>

namespace crowdcheck {
namespace {

constexpr double kMinWalkingSpeed = 0.3;
constexpr double kUnvisitedExitWeight = 0.01;  // An exit's weight where none of its walks passed.
constexpr double kNoExitWeight = 0.1;          // The weight of going one's own way, anywhere.
constexpr double kPaceDecay = 0.7;

bool is_observed_walking(const Person& person) {
  return person.observed && person.goals.empty() && norm(person.velocity.centre()) >= kMinWalkingSpeed;
}

double exit_weight(const Person& person, const VelocityField* field, double focus) {
  Vec2 at = person.at.centre();
  const std::optional<VelocityField::LocalFlow> here = field != nullptr ? field->at(at) : std::nullopt;
  if (!here) return 0;
  double misfit = 0;
  double weights = 0;
  double weight = 1;
  for (const Vec2 pace : person.paces.empty() ? std::vector{person.velocity.centre()} : person.paces) {
    const Vec2 off = unit(pace) - field->at(at).value_or(*here).heading;
    misfit += weight * dot(off, off);
    weights += weight;
    weight *= kPaceDecay;
    at -= kPaceSeconds * pace;
  }
  return (here->walks + kUnvisitedExitWeight) * std::exp(-focus * misfit / weights);
}

}  // namespace

std::vector<std::vector<double>> exit_probabilities(const Scene& scene, const LearnedPlace& place) {
  std::map<std::string, std::vector<size_t>> parties;  // People and groups never share a name.
  for (size_t k = 0; k < scene.people.size(); ++k) {
    const Person& person = scene.people[k];
    if (is_observed_walking(person)) parties[person.group.empty() ? person.name : person.group].push_back(k);
  }
  std::vector<std::shared_ptr<const VelocityField>> fields;
  for (const EndpointRegion& exit : parties.empty() ? std::span<const EndpointRegion>() : place.exits()) {
    fields.push_back(place.field_to(exit.shape));
  }
  std::vector<std::vector<double>> probabilities(scene.people.size());
  for (const auto& [name, members] : parties) {
    std::vector<double> weights(fields.size());
    for (size_t exit = 0; exit < fields.size(); ++exit) {
      for (const size_t k : members) {
        weights[exit] += exit_weight(scene.people[k], fields[exit].get(), scene.parameters.field.focus);
      }
    }
    const double total =
        std::accumulate(weights.begin(), weights.end(), kNoExitWeight * static_cast<double>(members.size()));
    for (double& weight : weights) weight /= total;
    for (const size_t k : members) probabilities[k] = weights;
  }
  return probabilities;
}

}  // namespace crowdcheck
