#include "planner/move_model.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

#include "base/clock.h"
#include "base/random.h"
#include "models/sensing/sensors.h"
#include "simulator/site.h"

namespace crowdcheck::planner {
namespace {

// No person of a crowd has this identity, so it can name the party's group and its random stream.
constexpr uint32_t kPartyIdentity = std::numeric_limits<uint32_t>::max();

// The party corrects its own drift after about this long, so its offset from the trajectory stops growing.
constexpr double kDriftSeconds = 1;

Scene others_in(const Scene& place, const Situation& situation, const Options& options) {
  Scene others = place;
  others.step = options.step;
  others.start_time = situation.time.value_or(place.start_time);
  others.people = situation.people;
  others.crowds = situation.crowds;
  return others;
}

Scene scene_with_goal(Scene others, const Shape& goal, Vec2 origin) {
  others.zones.push_back({"", goal, {}});
  return relative_to(std::move(others), origin);
}

std::vector<RoleNames> party_then_others(const std::vector<Member>& party, const Scene& others) {
  std::vector<RoleNames> roles;
  roles.reserve(party.size());
  for (const Member& member : party) roles.push_back({member.id, "", member.group, member.tags, {}});
  std::ranges::move(role_names(others), std::back_inserter(roles));
  return roles;
}

}  // namespace

class MoveModel::MoveBatch final : public Batch {
 public:
  MoveBatch(const MoveModel& model, uint64_t kept_runs)
      : model_(model),
        kept_((kept_runs + kLanes - 1) / kLanes),
        observer_(make_observer({&model.vocabulary_, &passing_, nullptr, &model.local_walls_, model.local_.zones,
                                 model.origin_, model.local_.parameters.contact.stiffness})) {}

  void start(uint64_t seed, const RunNumbers& runs, LaneMask lanes, int64_t last_state) override {
    state_ = 0;
    future_ = runs[0] / kLanes < kept_.size() ? &kept_[runs[0] / kLanes] : &unkept_;
    if (future_ == &unkept_ || !future_->crowd) {
      if (!future_->crowd) future_->crowd = model_.crowd_->make_crowd_batch();
      future_->crowd->start(seed, runs, future_ == &unkept_ ? lanes : kAllLanes, last_state);
      for (size_t lane = 0; lane < kLanes; ++lane) {
        RandomStream random(run_key(seed, runs[lane]), kPartyIdentity);
        future_->drift.set(lane, model_.options_.response.drift * random.normal2());
      }
    }
    show(lanes);
  }

  void advance(LaneMask lanes) override {
    ++state_;
    show(lanes);
  }

  logic::State& state() override { return *observer_; }

  [[nodiscard]] uint64_t agent_steps(size_t lane) const override {
    return future_->crowd->agent_steps(lane) + state_ * model_.party_.size();
  }

 private:
  // The futures of kLanes runs, simulated as far as any move has needed them.
  struct Future {
    std::unique_ptr<CrowdBatch> crowd;
    Floats2 drift;
    std::deque<CrowdState> states;
  };

  void show(LaneMask lanes) {
    const bool kept = future_ != &unkept_;
    if (!kept || state_ == future_->states.size()) {
      if (state_ > 0) future_->crowd->advance(kept ? kAllLanes : lanes);
      copy_behind_party(future_->crowd->crowd(), kept ? future_->states.emplace_back() : passing_);
    }
    CrowdState& shown = kept ? future_->states[state_] : passing_;
    place_party(shown);
    observer_->look_at(shown);
    observer_->watch(time_of_state(static_cast<int64_t>(state_), model_.step()), lanes);
  }

  // The party has the first slots, and the crowd's follow.
  void copy_behind_party(const CrowdState& crowd, CrowdState& to) const {
    const auto members = static_cast<int>(model_.party_.size());
    to.bodies.reserve(model_.party_.size() + crowd.bodies.size());
    to.bodies.resize(model_.party_.size());
    to.bodies.insert(to.bodies.end(), crowd.bodies.begin(), crowd.bodies.end());
    to.active.clear();
    to.first_slots.clear();
    for (int slot = 0; slot < members; ++slot) {
      to[slot].radius.fill(static_cast<float>(model_.party_[static_cast<size_t>(slot)].radius));
      to[slot].group.fill(kPartyIdentity);
      to[slot].present = kAllLanes;
      to.active.push_back(slot);
      to.first_slots.push_back(slot);
    }
    for (const int slot : crowd.active) to.active.push_back(members + slot);
    for (const int slot : crowd.first_slots) to.first_slots.push_back(members + slot);
  }

  void place_party(CrowdState& crowd) const {
    const Walk& walk = *model_.walk_;
    const auto drifted = static_cast<float>(std::min(static_cast<double>(state_) * model_.step(), kDriftSeconds));
    const Floats2 drift = future_->drift;
    for (size_t member = 0; member < walk.members; ++member) {
      Body& body = crowd.bodies[member];
      const Vec2 at = walk.at[state_ * walk.members + member] - model_.origin_;
      const Vec2 velocity = walk.velocity[state_ * walk.members + member];
      for (size_t lane = 0; lane < kLanes; ++lane) body.at.x[lane] = static_cast<float>(at.x) + drifted * drift.x[lane];
      for (size_t lane = 0; lane < kLanes; ++lane) body.at.y[lane] = static_cast<float>(at.y) + drifted * drift.y[lane];
      body.velocity.x.fill(static_cast<float>(velocity.x));
      body.velocity.y.fill(static_cast<float>(velocity.y));
      body.arrived = walk.arrival && static_cast<size_t>(*walk.arrival) <= state_ ? kAllLanes : 0;
    }
  }

  const MoveModel& model_;
  std::vector<Future> kept_;
  Future unkept_;
  Future* future_ = &unkept_;
  size_t state_ = 0;
  CrowdState passing_;
  std::unique_ptr<CrowdObserver> observer_;
};

MoveModel::MoveModel(const Scene& place, const Floor& floor, const Situation& situation, const Options& options,
                     Warnings& warnings)
    : MoveModel(others_in(place, situation, options), floor, situation.party, options, warnings) {}

MoveModel::MoveModel(Scene others, const Floor& floor, const std::vector<Member>& party, const Options& options,
                     Warnings& warnings)
    : options_(options),
      party_(party),
      head_count_(party.size() + others.people.size()),
      crowd_(make_model(others, warnings)),
      origin_(others.people.empty() && others.crowds.empty() ? origin_near(party.front().at) : origin_of(others)),
      local_(scene_with_goal(std::move(others), floor.goal(), origin_)),
      local_walls_(origin_ == Vec2{} ? floor.walls() : Walls(local_.walls, local_.obstacles)),
      vocabulary_(party_then_others(party, local_), local_.zones) {
  for (const Crowd& crowd : local_.crowds) {
    head_count_ += static_cast<size_t>(crowd.count + crowd.rate * options.horizon_seconds);
  }
  vocabulary_.name_party(static_cast<int>(party.size()), static_cast<int>(local_.zones.size()) - 1);
  vocabulary_.equip({&local_, origin_, static_cast<int>(party.size())});
}

std::unique_ptr<Batch> MoveModel::make_batch(uint64_t kept_runs) const {
  return std::make_unique<MoveBatch>(*this, kept_runs);
}

}  // namespace crowdcheck::planner
