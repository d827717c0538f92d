#include "models/groups/groups_model.h"

#include <algorithm>
#include <functional>

#include "models/groups/fusion.h"
#include "models/sfm/sfm_model.h"
#include "simulator/simulation.h"

namespace crowdcheck {
namespace {

// Simulates the particles, and presents the people that they stand for as the batch's crowd.
class GroupsBatch final : public ObservedBatch {
 public:
  explicit GroupsBatch(const SfmModel& model)
      : site_(model.site()),
        fusions_(kLanes, Fusion(site_)),
        simulation_(site_, std::bind_front(&GroupsBatch::fuse, this)),
        observer_(model.observe(people_, nullptr)) {}

  void start(uint64_t seed, const RunNumbers& runs, LaneMask lanes, int64_t last_state) override {
    people_.bodies.clear();
    simulation_.start(seed, runs, lanes, last_state);
    lay_out_people();
    for (std::vector<int>& slots : under_way_) slots.clear();
    seen_.assign(people_.bodies.size(), 0);
    admit(false);
    list_active();
    observer_->watch(0, lanes);
  }

  void advance(LaneMask lanes) override {
    simulation_.advance(lanes);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      std::erase_if(under_way_[lane], [&](int slot) { return !carry(slot, lane, has_lane(lanes, lane)); });
    }
    admit(true);
    if (comings_or_goings_) list_active();
    observer_->watch(simulation_.time(), lanes);
  }

  void branch(size_t lane, uint64_t seed, uint64_t run) override { simulation_.branch(lane, seed, run); }
  [[nodiscard]] const CrowdState& crowd() const override { return people_; }
  CrowdObserver& state() override { return *observer_; }
  [[nodiscard]] uint64_t agent_steps(size_t lane) const override { return simulation_.agent_steps(lane); }

 private:
  [[nodiscard]] const CrowdState& particles() const { return simulation_.crowd(); }

  // Gives everyone the slot that they would have as an individual. Further calls in the same start do nothing.
  void lay_out_people() {
    if (!people_.bodies.empty()) return;
    people_.first_slots = particles().first_slots;
    people_.bodies.resize(particles().bodies.size());
    least_radius_ = kRadiusRange.most;
    largest_radius_ = 0;
    for (int slot = 0; slot < people_.slots(); ++slot) {
      people_[slot].role = particles()[slot].role;
      people_[slot].group.fill(simulation_.identity(slot));
      people_.park(slot, kAllLanes);
    }
  }

  std::span<const Walker> fuse(size_t lane, std::span<const Walker> drawn, std::span<std::vector<Party>> parties) {
    lay_out_people();
    const size_t named = site_.scene().people.size();
    auto walker = drawn.begin();
    for (size_t role = 0; role < site_.roles().size(); ++role) {
      const size_t count = role < named ? 1 : head_count(parties[role - named]);
      for (size_t k = 0; k < count; ++k, ++walker) {
        Body& body = people_[people_.first_slots[role] + static_cast<int>(k)];
        body.radius[lane] = static_cast<float>(walker->radius);
        body.group[lane] = walker->group;
        least_radius_ = std::min(least_radius_, walker->radius);
        largest_radius_ = std::max(largest_radius_, walker->radius);
      }
    }
    people_.common_radius = least_radius_ == largest_radius_ ? static_cast<float>(largest_radius_) : 0;
    return fusions_[lane].fuse(drawn, parties, people_.first_slots);
  }

  // Makes present the people of the particles that have just appeared.
  void admit(bool after_start) {
    for (const int slot : particles().active) {
      const Body& particle = particles()[slot];
      LaneMask& seen = seen_[static_cast<size_t>(slot)];
      for (const size_t lane : EachLane(particle.present & ~seen)) {
        under_way_[lane].push_back(slot);
        comings_or_goings_ = true;
        const Cargo cargo = fusions_[lane].cargo(slot);
        if (cargo.formation < 0) {
          show(cargo.person, lane, particle);
          continue;
        }
        Formation& formation = fusions_[lane].formation(cargo.formation);
        if (after_start) formation.enter(particle.at.get(lane));
        if (has_lane(particle.arrived, lane)) formation.arrive();
        for (const Rider& rider : formation.riders()) show(rider, lane);
      }
      seen |= particle.present;
    }
  }

  // Brings the people of a particle up to date. Returns whether any of them is still present.
  bool carry(int slot, size_t lane, bool wanted) {
    const Body& particle = particles()[slot];
    const bool present = has_lane(particle.present, lane);
    const Cargo cargo = fusions_[lane].cargo(slot);
    if (cargo.formation < 0) {
      present ? show(cargo.person, lane, particle) : hide(cargo.person, lane);
      return present;
    }
    Formation& formation = fusions_[lane].formation(cargo.formation);
    if (present) formation.follow(particle.at.get(lane), particle.velocity.get(lane), site_.scene().step);
    if (has_lane(particle.arrived, lane)) {
      formation.bring_in_stragglers(site_.scene().step);
      formation.arrive();
    }
    bool anyone = false;
    for (const Rider& rider : formation.riders()) {
      // People who leave are present for one state as arrived, and disappear with the next time step.
      const bool stays = present || (wanted && !has_lane(people_[rider.slot].arrived, lane));
      stays ? show(rider, lane) : hide(rider.slot, lane);
      anyone = anyone || stays;
    }
    return anyone;
  }

  void show(int slot, size_t lane, Vec2 at, Vec2 velocity, bool arrived) {
    Body& body = people_[slot];
    body.at.set(lane, at);
    body.velocity.set(lane, velocity);
    body.present |= lane_bit(lane);
    if (arrived) body.arrived |= lane_bit(lane);
  }
  void show(int slot, size_t lane, const Body& as) {
    show(slot, lane, as.at.get(lane), as.velocity.get(lane), has_lane(as.arrived, lane));
  }
  void show(const Rider& rider, size_t lane) { show(rider.slot, lane, rider.at, rider.velocity, rider.arrived); }

  void hide(int slot, size_t lane) {
    people_.park(slot, lane_bit(lane));
    comings_or_goings_ = true;
  }

  void list_active() {
    people_.active.clear();
    for (int slot = 0; slot < people_.slots(); ++slot) {
      if (people_[slot].present != 0) people_.active.push_back(slot);
    }
    comings_or_goings_ = false;
  }

  const Site& site_;
  std::vector<Fusion> fusions_;  // By lane.
  Simulation simulation_;
  CrowdState people_;
  std::unique_ptr<CrowdObserver> observer_;
  std::array<std::vector<int>, kLanes> under_way_;  // The slots of the particles whose people are present.
  std::vector<LaneMask> seen_;                      // By slot, the lanes in which the particle has appeared.
  bool comings_or_goings_ = false;
  double least_radius_ = 0;
  double largest_radius_ = 0;
};

class GroupsModel final : public SfmModel {
 public:
  using SfmModel::SfmModel;

 private:
  [[nodiscard]] std::unique_ptr<ObservedBatch> make_observed_batch() const override {
    return std::make_unique<GroupsBatch>(*this);
  }
};

bool has_groups(const Scene& scene) {
  const auto is_named = [](const Traits& traits) { return !traits.group.empty(); };
  const auto has_parties = [](const Crowd& crowd) {
    return std::ranges::any_of(crowd.group_sizes, [](const GroupSize& choice) { return choice.size > 1; });
  };
  return std::ranges::any_of(scene.people, is_named) || std::ranges::any_of(scene.crowds, is_named) ||
         std::ranges::any_of(scene.crowds, has_parties);
}

}  // namespace

std::unique_ptr<CrowdModel> make_groups_model(const Scene& scene, Warnings& warnings) {
  if (!has_groups(scene)) return std::make_unique<SfmModel>(scene, warnings);
  return std::make_unique<GroupsModel>(scene, warnings);
}

}  // namespace crowdcheck
