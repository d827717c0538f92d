#include "models/mdp/mdp_model.h"

#include "models/mdp/boltzmann_policy.h"
#include "models/mdp/least_cost_routes.h"
#include "models/prediction/goals/destination_steering.h"
#include "models/sfm/sfm_model.h"
#include "simulator/laws/table.h"

namespace crowdcheck {
namespace {

// Returns the scene to give to the simulator. The paper's repulsion has the form of Helbing's, but is added to the
// velocity. A steady force changes the velocity by tau / mass times itself, so the strength is scaled by the inverse of
// that.
Scene scene_for_simulator(Scene scene) {
  ModelParameters& parameters = scene.parameters;
  const ModelParameters::MdpParameters& mdp = parameters.mdp;
  parameters.law = &helbing_law();
  parameter_named("helbing.A").value_in(parameters) = mdp.strength * PersonTraits().mass.centre() / parameters.tau;
  parameter_named("helbing.B").value_in(parameters) = mdp.range;
  parameter_named("helbing.lambda").value_in(parameters) = mdp.behind;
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
class PolicySteering {
 public:
  PolicySteering(const ModelParameters::MdpParameters& parameters, const GoalInference& goal_inference,
                 const LeastCostRoutes& routes, bool random)
      : destination_steering_(goal_inference, parameters.step, parameters.heading_inertia),
        routes_(&routes),
        random_(random) {}

  void operator()(MotionState& motion) {
    if (motion.tick == 0) draw_policy_states(motion, random_, policy_states_);
    const uint32_t ticks = time_steps_in(motion.parameters().mdp.step, motion.dt);
    const bool acts = motion.tick % ticks == 0;
    if (!acts && routes_->empty()) return;
    destination_steering_(motion);
    for (const int slot : motion.crowd.active) {
      Floats& cost = policy_states_[static_cast<size_t>(slot)].ground_cost;
      cost = destination_steering_.ground_cost(slot);
      if (!routes_->empty()) routes_->steer(motion, slot, cost);
    }
    if (acts) take_actions(motion, static_cast<double>(motion.dt) * ticks, random_, policy_states_);
  }

 private:
  DestinationSteering destination_steering_;
  const LeastCostRoutes* routes_;
  bool random_;
  std::vector<PolicyState> policy_states_;
};

class MdpModel final : public SfmModel {
 public:
  MdpModel(const Scene& scene, Warnings& warnings)
      : SfmModel(scene, scene_for_simulator(scene), warnings),
        goal_inference_(site(), warnings),
        routes_(site()),
        random_(scene.parameters.noise.intent > 0) {}

 private:
  [[nodiscard]] std::unique_ptr<ObserverBatch> make_observer_batch() const override {
    return make_steered_batch(*this, PolicySteering(site().scene().parameters.mdp, goal_inference_, routes_, random_));
  }

  GoalInference goal_inference_;
  LeastCostRoutes routes_;
  bool random_;  // The policy's draws replace the wander, and are turned off with it.
};

}  // namespace

std::unique_ptr<CrowdModel> make_mdp_model(const Scene& scene, Warnings& warnings) {
  return std::make_unique<MdpModel>(scene, warnings);
}

}  // namespace crowdcheck
