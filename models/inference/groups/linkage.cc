#include "models/inference/groups/linkage.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace crowdcheck::grouping {

IdGroups link_pairs(std::span<const PairScore> pairs, size_t count, LinkageThresholds thresholds) {
  std::vector<PairScore> links;
  std::vector<std::vector<std::pair<int64_t, double>>> scores(count);
  for (const PairScore& pair : pairs) {
    if (pair.score >= thresholds.min_link_score) links.push_back(pair);
    if (thresholds.min_mean_score == 0) continue;
    scores[pair.first].emplace_back(pair.second, pair.score);
    scores[pair.second].emplace_back(pair.first, pair.score);
  }
  std::ranges::stable_sort(links, std::greater(), &PairScore::score);

  IdGroups groups(count);
  std::vector<size_t> group_of(count);
  std::iota(group_of.begin(), group_of.end(), 0);
  for (size_t i = 0; i < count; ++i) groups[i] = {static_cast<int64_t>(i)};
  for (const PairScore& link : links) {
    size_t small = group_of[link.first];
    size_t large = group_of[link.second];
    if (small == large) continue;
    if (groups[small].size() > groups[large].size()) std::swap(small, large);
    double between = 0;
    for (const int64_t member : groups[small]) {
      for (const auto& [other, score] : scores[member]) between += group_of[other] == large ? score : 0;
    }
    if (between < thresholds.min_mean_score * groups[small].size() * groups[large].size()) continue;
    for (const int64_t member : groups[small]) group_of[member] = large;
    groups[large].insert(groups[large].end(), groups[small].begin(), groups[small].end());
    groups[small].clear();
  }

  std::erase_if(groups, [](const auto& group) { return group.size() < 2; });
  for (auto& group : groups) std::sort(group.begin(), group.end());
  std::sort(groups.begin(), groups.end());
  return groups;
}

}  // namespace crowdcheck::grouping
