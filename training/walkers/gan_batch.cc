#include "training/walkers/gan_batch.h"

#include <algorithm>
#include <numeric>

#include "models/learned/network.h"

namespace crowdcheck::training {
namespace {

using learned::AgentState;

static_assert(Clip::kForecastStart + learned::kPlanPaces + 1 == ClipSampler::kSteps);

void add_history(const AgentState& agent, std::vector<float>& own, std::vector<float>& seen) {
  for (int ago = kMaxPaces - 1; ago >= 0; --ago) {
    std::ranges::copy(learned::own_features(agent, ago), std::back_inserter(own));
    seen.push_back(ago < agent.pace_count ? 1 : 0);
  }
}

void add_partners(std::span<const AgentState> now, std::span<const size_t> chosen, std::vector<int64_t>& partners,
                  std::vector<float>& bearings) {
  const int64_t first = std::ssize(partners) / GanBatch::kPartners;
  std::vector<size_t> order(chosen.size());
  std::iota(order.begin(), order.end(), 0);
  for (const size_t person : chosen) {
    const AgentState& self = now[person];
    std::ranges::stable_sort(order, {}, [&](size_t k) { return norm(now[chosen[k]].at - self.at); });
    for (size_t rank = 1; rank <= GanBatch::kPartners; ++rank) {
      const size_t partner = order[rank < order.size() ? rank : 0];
      partners.push_back(first + static_cast<int64_t>(partner));
      append_pair(self.to_local(now[chosen[partner]].at - self.at), bearings);
      append_pair(self.to_local(now[chosen[partner]].ahead), bearings);
    }
  }
}

}  // namespace

GanBatch::GanBatch(std::span<const Clip> clips, std::span<const std::vector<size_t>> chosen,
                   const learned::Architecture& architecture)
    : pooling_inputs(architecture) {
  std::vector<float> all_own;
  std::vector<float> all_seen;
  std::vector<float> all_future;
  std::vector<float> all_bearings;
  std::vector<int64_t> all_rows;
  std::vector<int64_t> all_partners;
  for (size_t k = 0; k < clips.size(); ++k) {
    const std::vector<AgentState>& now = clips[k].steps[Clip::kForecastStart];
    std::vector<AgentState> present;
    for (size_t person = 0; person < now.size(); ++person) {
      if (!now[person].present()) continue;
      if (std::ranges::binary_search(chosen[k], person)) {
        all_rows.push_back(std::ssize(all_seen) / kMaxPaces);
        for (size_t step = Clip::kForecastStart + 1; step < ClipSampler::kSteps; ++step) {
          append_pair(now[person].to_local(clips[k].steps[step][person].paces[0]), all_future);
        }
      }
      add_history(present.emplace_back(now[person]), all_own, all_seen);
    }
    pooling_inputs.add(present, *clips[k].surroundings);
    add_partners(now, chosen[k], all_partners, all_bearings);
  }
  own = rows_of(all_own, learned::kOwnFeatures).unflatten(0, {-1, kMaxPaces});
  seen = rows_of(all_seen, kMaxPaces);
  rows = at::tensor(all_rows);
  future = rows_of(all_future, 2).unflatten(0, {-1, learned::kPlanPaces});
  partners = at::tensor(all_partners);
  bearings = rows_of(all_bearings, 4);
}

std::vector<size_t> people_to_forecast(const Clip& clip, size_t most, RandomStream& random) {
  std::vector<size_t> people;
  for (size_t person = 0; person < clip.people(); ++person) {
    const auto is_there = [&](const std::vector<AgentState>& step) { return step[person].present(); };
    if (std::all_of(clip.steps.begin() + Clip::kForecastStart, clip.steps.end(), is_there)) people.push_back(person);
  }
  while (people.size() > most) {
    people.erase(people.begin() + static_cast<std::ptrdiff_t>(random.uniform() * static_cast<double>(people.size())));
  }
  return people;
}

}  // namespace crowdcheck::training
