#include "models/mdp/mdp_model.h"

#include "models/mdp/cheap_routes.h"
#include "models/mdp/policy.h"
#include "models/prediction/wayfinder.h"
#include "models/sfm/sfm_model.h"
#include "simulator/laws/table.h"

namespace crowdcheck {
namespace {

// Returns the scene to give to the simulator. The paper's repulsion has the form of Helbing's, but is added to the
// velocity. A steady force changes the velocity by tau / mass times itself, so the strength is scaled by the inverse of
// that.
Scene for_random_walks(Scene scene) {
  SfmParameters& parameters = scene.parameters;
  const SfmParameters::Mdp& mdp = parameters.mdp;
  parameters.law = &helbing_law();
  parameter_named("helbing.A").in(parameters) = mdp.strength * Traits().mass.centre() / parameters.tau;
  parameter_named("helbing.B").in(parameters) = mdp.range;
  parameter_named("helbing.lambda").in(parameters) = mdp.behind;
  parameters.group.gaze = parameters.group.cohesion = 0;
  parameters.noise.intent = 0;
  if (mdp.groups > 0) return scene;
  for (Person& person : scene.people) person.group.clear();
  for (Crowd& crowd : scene.crowds) {
    crowd.group.clear();
    crowd.group_sizes.clear();
  }
  return scene;
}

// The steering function that applies the policy to one batch.
class RandomWalks {
 public:
  RandomWalks(const SfmParameters::Mdp& law, const Goals& goals, const CheapRoutes& routes, bool random)
      : wayfinder_(goals, law.step, law.heading_inertia), routes_(&routes), random_(random) {}

  void operator()(Motion& motion) {
    if (motion.tick == 0) draw_gaits(motion, random_, gaits_);
    const uint32_t ticks = ticks_in(motion.parameters().mdp.step, motion.dt);
    const bool acts = motion.tick % ticks == 0;
    if (!acts && routes_->empty()) return;
    wayfinder_(motion);
    for (const int slot : motion.crowd.active) {
      Floats& cost = gaits_[static_cast<size_t>(slot)].cost;
      cost = wayfinder_.cost(slot);
      if (!routes_->empty()) routes_->steer(motion, slot, cost);
    }
    if (acts) take_actions(motion, static_cast<double>(motion.dt) * ticks, random_, gaits_);
  }

 private:
  Wayfinder wayfinder_;
  const CheapRoutes* routes_;
  bool random_;
  std::vector<Gait> gaits_;
};

class MdpModel final : public SfmModel {
 public:
  MdpModel(const Scene& scene, Warnings& warnings)
      : SfmModel(scene, for_random_walks(scene), warnings),
        goals_(site(), warnings),
        routes_(site()),
        random_(scene.parameters.noise.intent > 0) {}

 private:
  [[nodiscard]] std::unique_ptr<ObservedBatch> make_observed_batch() const override {
    return make_steered_batch(*this, RandomWalks(site().scene().parameters.mdp, goals_, routes_, random_));
  }

  Goals goals_;
  CheapRoutes routes_;
  bool random_;  // The policy's draws replace the wander, and are turned off with it.
};

}  // namespace

std::unique_ptr<CrowdModel> make_mdp_model(const Scene& scene, Warnings& warnings) {
  return std::make_unique<MdpModel>(scene, warnings);
}

}  // namespace crowdcheck
