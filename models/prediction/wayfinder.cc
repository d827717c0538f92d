#include "models/prediction/wayfinder.h"

#include <algorithm>
#include <cmath>

#include "simulator/pace.h"
#include "simulator/population.h"

namespace crowdcheck {

uint32_t ticks_in(double seconds, double dt) { return static_cast<uint32_t>(std::max(std::lround(seconds / dt), 1L)); }

void Wayfinder::operator()(Motion& motion) {
  const uint32_t ticks = ticks_in(every_, motion.dt);
  if (goals_->count() == 0 || motion.tick % ticks != 0) return;
  if (motion.tick == 0) quests_.assign(motion.site->scene().people.size(), {});
  const auto kept = static_cast<float>(settle_ > 0 ? std::exp(-static_cast<double>(motion.dt) * ticks / settle_) : 0);
  for (size_t person = 0; person < quests_.size(); ++person) {
    if (goals_->chances(person).empty()) continue;
    const auto slot = static_cast<int>(person);
    const Drive& drive = motion.drive(slot);
    for (const size_t lane : EachLane(motion.crowd[slot].present)) {
      const Seeker seeker = {&motion, slot, lane, &quests_[person][lane]};
      if (motion.tick == 0) {
        choose(seeker, goals_->chances(person), draw(seeker).x);
      } else if (drive.speed[lane] != seeker.quest->speed) {
        const Vec2 velocity = drive.speed[lane] * drive.heading.get(lane);
        choose(seeker, goals_->chances_ahead(motion.crowd[slot].at.get(lane), velocity), draw(seeker).x);
      }
      if (seeker.quest->map != nullptr) lead(seeker, kept);
    }
  }
}

Floats Wayfinder::cost(int slot) const {
  Floats costs = Floats::all(1);
  if (slot >= std::ssize(quests_)) return costs;
  std::ranges::transform(quests_[static_cast<size_t>(slot)], costs.begin(), &Quest::cost);
  return costs;
}

// Returns two uniform numbers. The random stream is the group's, so companions draw the same ones.
Vec2 Wayfinder::draw(const Seeker& seeker) {
  const auto [motion, slot, lane, quest] = seeker;
  const RandomWords bits = threefry({quest->draws++, stream_name(motion->crowd[slot].group[lane], Purpose::kGoal)},
                                    {motion->key_first[lane], motion->key_second[lane]});
  return {bits[0] * 0x1p-32, bits[1] * 0x1p-32};
}

void Wayfinder::choose(const Seeker& seeker, std::span<const double> chances, double number) const {
  const auto [motion, slot, lane, quest] = seeker;
  const Drive& drive = motion->drive(slot);
  size_t choice = 0;
  for (; choice < goals_->count() && number >= chances[choice]; ++choice) number -= chances[choice];
  *quest = {nullptr, 0, drive.speed[lane], 1, quest->draws};
  if (choice == goals_->count() || quest->speed == 0) return;
  quest->map = &goals_->map(choice);
  const Vec2 descent = quest->map->descent(motion->crowd[slot].at.get(lane));
  const Vec2 heading = drive.heading.get(lane);
  quest->angle = static_cast<float>(std::atan2(cross(descent, heading), dot(descent, heading)));
}

void Wayfinder::arrive(const Seeker& seeker) const {
  const auto [motion, slot, lane, quest] = seeker;
  const SfmParameters& parameters = motion->parameters();
  Drive& drive = motion->drive(slot);
  const Vec2 numbers = draw(seeker);
  if (numbers.y >= parameters.goals.stay) {
    const Vec2 velocity = drive.speed[lane] * drive.heading.get(lane);
    choose(seeker, goals_->chances_ahead(motion->crowd[slot].at.get(lane), velocity), numbers.x);
    quest->angle = 0;
    return;
  }
  drive.wander_scale[lane] *=
      static_cast<float>(wander_at(parameters.noise, 0) / wander_at(parameters.noise, drive.speed[lane]));
  drive.wander.set(lane, {});
  drive.heading.set(lane, {});
  drive.speed[lane] = 0;
  *quest = {.draws = quest->draws};
}

// A person who is pushed to where the grid has no route keeps the heading that they had.
void Wayfinder::lead(const Seeker& seeker, float kept) const {
  const auto [motion, slot, lane, quest] = seeker;
  const CostToGo::Slope slope = quest->map->slope(motion->crowd[slot].at.get(lane));
  if (slope.there) return arrive(seeker);
  if (slope.descent == Vec2{}) return;
  quest->angle *= kept;
  quest->cost = static_cast<float>(slope.cost);
  motion->drive(slot).heading.set(
      lane, std::cos(quest->angle) * slope.descent + std::sin(quest->angle) * left_normal(slope.descent));
}

}  // namespace crowdcheck
