#include "models/sfm/sfm_model.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/clock.h"
#include "models/prediction/history.h"
#include "models/prediction/wayfinder.h"
#include "models/roster_observer.h"
#include "models/sensing/instruments.h"

namespace crowdcheck {
namespace {

class SfmBatch final : public ObservedBatch {
 public:
  SfmBatch(const SfmModel& model, Company company, Simulation::Steering steering = nullptr)
      : vocabulary_(model.vocabulary()),
        simulation_(model.site(), nullptr, company),
        observer_(model.observe(simulation_.crowd(), simulation_.neighbours())) {
    simulation_.steer_with(std::move(steering));
  }

  void start(uint64_t seed, const RunNumbers& runs, LaneMask lanes, int64_t last_state) override {
    simulation_.allow_turnover(by_members_ && !vocabulary_.instruments()->follow_slots());
    simulation_.start(seed, runs, lanes, last_state);
    observer_->watch(0, lanes);
  }
  void advance(LaneMask lanes) override {
    simulation_.advance(lanes);
    observer_->watch(simulation_.time(), lanes);
  }
  void branch(size_t lane, uint64_t seed, uint64_t run) override { simulation_.branch(lane, seed, run); }
  [[nodiscard]] const CrowdState& crowd() const override { return simulation_.crowd(); }
  CrowdObserver& state() override { return by_members_ ? *by_members_ : *observer_; }
  void allow_turnover() override { by_members_ = make_roster_observer(*observer_, simulation_.roster(), vocabulary_); }
  [[nodiscard]] const Roster* roster() const override {
    return simulation_.roster().in_use() ? &simulation_.roster() : nullptr;
  }
  [[nodiscard]] uint64_t agent_steps(size_t lane) const override { return simulation_.agent_steps(lane); }

 private:
  const CrowdVocabulary& vocabulary_;
  Simulation simulation_;
  std::unique_ptr<CrowdObserver> observer_;
  std::unique_ptr<CrowdObserver> by_members_;
};

class ConstantVelocityModel final : public SfmModel {
 public:
  using SfmModel::SfmModel;

 private:
  [[nodiscard]] std::unique_ptr<ObservedBatch> make_observed_batch() const override {
    return std::make_unique<SfmBatch>(*this, Company::kIgnored);
  }
};

// The social force model in which observed people head for the destinations that are inferred for them.
class DestinedModel final : public SfmModel {
 public:
  DestinedModel(const Scene& scene, Warnings& warnings) : SfmModel(scene, warnings), goals_(site(), warnings) {}

 private:
  [[nodiscard]] std::unique_ptr<ObservedBatch> make_observed_batch() const override {
    constexpr double kSecondsPerLook = 0.25;
    return make_steered_batch(*this, Wayfinder(goals_, kSecondsPerLook, site().scene().parameters.goals.settle));
  }

  Goals goals_;
};

// Returns whether a person has a companion in lane 0. Companions from a crowd have consecutive slots.
bool is_in_party(const CrowdState& crowd, int slot) {
  const auto with = [&](int other) {
    return other >= 0 && other < crowd.slots() && crowd[other].group[0] == crowd[slot].group[0];
  };
  return with(slot - 1) || with(slot + 1);
}

}  // namespace

SfmModel::SfmModel(const Scene& named, const Scene& simulated, Warnings& warnings)
    : vocabulary_(role_names(named), named.zones), site_(with_estimates(simulated), warnings) {
  vocabulary_.equip({&site_.scene(), site_.origin(), 0});
}

std::unique_ptr<ObservedBatch> SfmModel::make_observed_batch() const {
  return std::make_unique<SfmBatch>(*this, Company::kFelt);
}

std::unique_ptr<Batch> SfmModel::make_batch() const {
  std::unique_ptr<ObservedBatch> batch = make_observed_batch();
  if (std::ranges::any_of(site_.scene().crowds, [](const Crowd& crowd) { return crowd.rate > 0; }))
    batch->allow_turnover();
  return batch;
}

std::unique_ptr<CrowdObserver> SfmModel::observe(const CrowdState& crowd, const Neighbours* neighbours) const {
  return make_observer({&vocabulary_, &crowd, neighbours, &site_.walls(), site_.scene().zones, site_.origin(),
                        site_.scene().parameters.contact.stiffness});
}

void SfmModel::replay(uint64_t seed, const Lineage& run, int64_t last_state, const Visit& visit) const {
  const std::unique_ptr<ObservedBatch> batch = make_observed_batch();
  batch->allow_turnover();
  batch->start(seed, run.run, lane_bit(0), last_state);
  const CrowdState& crowd = batch->crowd();
  const Roster* const roster = batch->roster();
  std::vector<PersonState> everyone = name_everyone(crowd, roster);
  uint64_t named_at = roster != nullptr ? roster->changes : 0;
  std::vector<PersonState> present;
  auto branch = run.branches.begin();
  for (int64_t state = 0; state <= last_state; ++state) {
    if (state > 0) batch->advance(lane_bit(0));
    if (roster != nullptr && std::exchange(named_at, roster->changes) != roster->changes)
      everyone = name_everyone(crowd, roster);
    present.clear();
    for (const int slot : crowd.active) {
      const Body& body = crowd[slot];
      PersonState& person = present.emplace_back(everyone[static_cast<size_t>(slot)]);
      person.x = site_.origin().x + body.at.x[0];
      person.y = site_.origin().y + body.at.y[0];
      person.vx = body.velocity.x[0];
      person.vy = body.velocity.y[0];
      person.radius = body.radius[0];
      person.pressure = batch->state().pressure(slot)[0];
      person.arrived = has_lane(body.arrived, 0);
    }
    visit(time_of_state(state, step()), present);
    if (branch != run.branches.end() && branch->state == state) batch->branch(0, seed, (branch++)->run);
  }
}

// Returns the prefix of the ids of a crowd's people, such as "commuters-". Dashes are added until no name in the scene
// begins with it.
std::string SfmModel::prefix_for(const std::string& crowd) const {
  std::string prefix = crowd + "-";
  const auto begins_so = [&](const logic::Entity& entity) { return entity.name.starts_with(prefix); };
  while (std::ranges::any_of(vocabulary_.entities(), begins_so)) prefix += '-';
  return prefix;
}

// Returns the id, group, crowd and tags of the person in each slot. The people of a crowd are numbered from 1, and a
// group of them takes the number of its first member.
std::vector<PersonState> SfmModel::name_everyone(const CrowdState& crowd, const Roster* roster) const {
  std::vector<PersonState> everyone;
  for (size_t index = 0; index < site_.roles().size(); ++index) {
    const Role& role = site_.roles()[index];
    const Traits& traits = *role.traits;
    const std::string prefix = role.crowd != nullptr ? prefix_for(traits.name) : "";
    for (int slot = crowd.first_slots[index]; slot < crowd.first_slots[index + 1]; ++slot) {
      PersonState& person = everyone.emplace_back();
      person.id = traits.name;
      person.group = traits.group;
      person.tags = traits.tags;
      if (role.crowd == nullptr) continue;
      person.crowd = traits.name;
      const int number = roster != nullptr ? roster->members[static_cast<size_t>(slot)] - roster->first_members[index]
                                           : slot - crowd.first_slots[index];
      person.id = fmt::format("{}{}", prefix, number + 1);
      if (!role.group && is_in_party(crowd, slot)) {
        person.group = fmt::format("{}group-{}", prefix, crowd[slot].group[0] - role.first_identity + 1);
      }
    }
  }
  return everyone;
}

std::unique_ptr<ObservedBatch> make_steered_batch(const SfmModel& model, Simulation::Steering steering,
                                                  Company company) {
  return std::make_unique<SfmBatch>(model, company, std::move(steering));
}

std::unique_ptr<CrowdModel> make_constant_velocity_model(const Scene& scene, Warnings& warnings) {
  return std::make_unique<ConstantVelocityModel>(scene, warnings);
}

std::unique_ptr<CrowdModel> make_sfm_model(const Scene& scene, Warnings& warnings) {
  if (scene.destinations.empty()) return std::make_unique<SfmModel>(scene, warnings);
  // This kind ignores the cost map, which only `kind: mdp` reads.
  Scene even = scene;
  even.costs = nullptr;
  return std::make_unique<DestinedModel>(even, warnings);
}

}  // namespace crowdcheck
