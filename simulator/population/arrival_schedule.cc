#include "simulator/population/arrival_schedule.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/state_time.h"
#include "simulator/population/random_streams.h"

namespace crowdcheck {
namespace {

double mean_party_size(const Crowd& crowd) {
  double people = 0;
  double parties = 0;
  for (const GroupSize& choice : crowd.group_sizes) {
    people += choice.weight * choice.size;
    parties += choice.weight;
  }
  return parties > 0 ? people / parties : 1;
}

}  // namespace

ArrivalSchedule::ArrivalSchedule(const PreparedSite& site, const Role& role, RandomWords key, int64_t last_state)
    : role_(&role),
      step_(site.scene().step),
      last_state_(last_state),
      random_(key, stream_id(role.first_identity, RandomPurpose::kSchedule)) {
  draw_next();
}

void ArrivalSchedule::draw_next() {
  const Crowd& crowd = *role_->crowd;
  const auto draw_size = [&] {
    if (crowd.group_sizes.empty()) return 1U;
    return static_cast<uint32_t>(crowd.group_sizes[draw_by_weight(crowd.group_sizes, random_)].size);
  };
  if (next_) people_ += next_->size;
  next_.reset();
  if (const auto count = static_cast<uint32_t>(crowd.count); people_ < count) {
    next_ = {people_, std::min(draw_size(), count - people_), 0};
    return;
  }
  if (crowd.rate == 0) return;
  time_ -= mean_party_size(crowd) / crowd.rate * std::log(random_.uniform());
  const int64_t state = std::max<int64_t>(1, first_state_at_or_after(time_, step_));
  if (time_ > crowd.until || state > last_state_) return;
  next_ = {people_, draw_size(), state};
  if (people_ + next_->size > kMaxPeople) {
    throw Error(crowd.where, fmt::format("{} brings over {} people in one run; give it an earlier 'until' or a "
                                         "lower 'rate', or look less far ahead",
                                         describe_role(*role_), kMaxPeople));
  }
}

std::vector<ArrivalParty> ArrivalSchedule::take_until(int64_t state) {
  std::vector<ArrivalParty> parties;
  for (; next_ && next_->due_state <= state; draw_next()) parties.push_back(*next_);
  return parties;
}

size_t ArrivalSchedule::head_count() const {
  ArrivalSchedule rest = *this;
  while (rest.next_) rest.draw_next();
  return rest.people_;
}

std::vector<ArrivalParty> draw_parties(const PreparedSite& site, const Role& role, RandomWords key,
                                       int64_t last_state) {
  return ArrivalSchedule(site, role, key, last_state).take_until(last_state);
}

size_t head_count(std::span<const ArrivalParty> parties) {
  return parties.empty() ? 0 : parties.back().first + parties.back().size;
}

}  // namespace crowdcheck
