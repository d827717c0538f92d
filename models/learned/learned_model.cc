#include "models/learned/learned_model.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/learned/network_kinds.h"
#include "models/learned/steering.h"
#include "models/sfm/sfm_model.h"

namespace crowdcheck {
namespace {

using SharedWeights = std::shared_ptr<const Weights>;

bool network_follows_goals(std::string_view network) {
  const auto* walker = find_network<WalkerKind>(network);
  return walker != nullptr && walker->follows_goals;
}

SharedWeights weights_of_kind(const Scene& scene) {
  if (!scene.weights) return built_in_weights(scene.kind);
  if (const std::string& network = scene.weights->text("network"); network != scene.kind) {
    scene.weights->refuse(fmt::format("these weights are of network {}, and the model's kind is {}{}", network,
                                      scene.kind, is_learned_kind(network) ? "; add --model " + network : ""));
  }
  return scene.weights;
}

// A network that reads only a person's past could not take such a person where the scene says that they go.
bool has_purpose(const Traits& traits) { return !traits.goals.empty() || traits.direction; }

bool needs_goal_network(const Scene& scene, const Traits& traits) {
  return !traits.weights && has_purpose(traits) && !network_follows_goals(scene.kind);
}

// Returns the people and then the crowds, which is the order of a simulation's roles.
std::vector<const Traits*> everyone_in(const Scene& scene) {
  std::vector<const Traits*> all;
  all.reserve(scene.people.size() + scene.crowds.size());
  for (const Person& person : scene.people) all.push_back(&person);
  for (const Crowd& crowd : scene.crowds) all.push_back(&crowd);
  return all;
}

// Appends the networks in use to `distinct`, and returns each role's index into it. Many roles may name the same file.
std::vector<size_t> assign_networks(const Scene& scene, std::vector<SharedWeights>& distinct) {
  const SharedWeights usual = weights_of_kind(scene);
  std::vector<size_t> indices;
  for (const Traits* traits : everyone_in(scene)) {
    SharedWeights own = traits->weights ? traits->weights : usual;
    if (needs_goal_network(scene, *traits)) own = built_in_weights(kGoalNetwork);
    const auto known = std::ranges::find_if(distinct, [&](const SharedWeights& other) {
      return other == own || (other->metadata == own->metadata && other->tensors == own->tensors);
    });
    indices.push_back(static_cast<size_t>(known - distinct.begin()));
    if (known == distinct.end()) distinct.push_back(own);
  }
  if (distinct.empty()) distinct.push_back(usual);
  return indices;
}

learned::Casting casting_for(const Scene& scene, bool random) {
  std::vector<SharedWeights> distinct;
  learned::Casting casting = {{}, assign_networks(scene, distinct), learned::Surroundings(scene), random};
  for (const SharedWeights& weights : distinct) {
    const learned::Form form = learned::form_of(*weights);
    const WalkerKind& walker = walker_kind(form.design);
    casting.directors.push_back({weights, walker.make(*weights, form), walker.follows_goals});
  }
  return casting;
}

// The networks' random draws replace the wander, and the random stops and starts.
Scene for_networks(Scene scene) {
  SfmParameters::Noise& noise = scene.parameters.noise;
  noise.intent = noise.stop = noise.set_off = 0;
  return scene;
}

class LearnedModel final : public SfmModel {
 public:
  LearnedModel(const Scene& scene, Warnings& warnings)
      : SfmModel(scene, for_networks(scene), warnings),
        casting_(casting_for(site().scene(), scene.parameters.noise.intent > 0)) {}

 private:
  [[nodiscard]] std::unique_ptr<ObservedBatch> make_observed_batch() const override {
    return make_steered_batch(*this, learned::network_steering(casting_), Company::kIgnored);
  }

  learned::Casting casting_;
};

}  // namespace

std::vector<SharedWeights> networks_of(const Scene& scene) {
  std::vector<SharedWeights> distinct;
  if (is_learned_kind(scene.kind)) assign_networks(scene, distinct);
  return distinct;
}

std::unique_ptr<CrowdModel> make_learned_model(const Scene& scene, Warnings& warnings) {
  for (const Traits* traits : everyone_in(scene)) {
    if (!needs_goal_network(scene, *traits)) continue;
    warnings.push_back(
        fmt::format("kind {} knows no goals, so those who have a goal or direction, such as '{}', are driven by {}{}",
                    scene.kind, traits->name, kBuiltIn, kGoalNetwork));
    break;
  }
  for (const Traits* traits : everyone_in(scene)) {
    if (!traits->weights || !has_purpose(*traits) || network_follows_goals(traits->weights->text("network"))) continue;
    warnings.push_back(fmt::format("'{}' will not heed their goal or direction, since {} knows of none", traits->name,
                                   traits->weights->name));
  }
  return std::make_unique<LearnedModel>(scene, warnings);
}

}  // namespace crowdcheck
