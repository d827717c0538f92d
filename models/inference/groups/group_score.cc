#include "models/inference/groups/group_score.h"

#include <algorithm>
#include <functional>
#include <map>
#include <unordered_map>

namespace crowdcheck {
namespace {

constexpr size_t kMaxDetPoints = 100;

using GroupIndexById = std::unordered_map<int64_t, size_t>;

GroupIndexById membership_of(const IdGroups& groups) {
  GroupIndexById membership;
  for (size_t k = 0; k < groups.size(); ++k) {
    for (const int64_t id : groups[k]) membership[id] = k;
  }
  return membership;
}

int64_t pairs_among(size_t people) { return static_cast<int64_t>(people * (people - 1) / 2); }

int64_t pairs_within(const IdGroups& groups) {
  int64_t count = 0;
  for (const auto& group : groups) count += pairs_among(group.size());
  return count;
}

PrecisionRecall precision_recall(int64_t correct, int64_t found, int64_t truth) {
  const auto ratio = [](int64_t part, int64_t all) { return all > 0 ? static_cast<double>(part) / all : 1.0; };
  return {ratio(correct, found), ratio(correct, truth), ratio(2 * correct, found + truth)};
}

std::vector<DetCurvePoint> det_curve_points(std::vector<PairScore> pairs, const GroupIndexById& truth,
                                            int64_t true_pairs) {
  std::ranges::sort(pairs, std::greater(), &PairScore::score);
  std::vector<DetCurvePoint> points;
  int64_t correct = 0;
  for (size_t k = 0; k < pairs.size(); ++k) {
    const auto first = truth.find(pairs[k].first);
    const auto second = truth.find(pairs[k].second);
    if (first != truth.end() && second != truth.end() && first->second == second->second) ++correct;
    if (k + 1 < pairs.size() && pairs[k + 1].score == pairs[k].score) continue;
    const auto called = static_cast<int64_t>(k + 1);
    const PrecisionRecall accuracy = precision_recall(correct, called, true_pairs);
    points.push_back(
        {pairs[k].score, called - correct, true_pairs - correct, 1 - accuracy.precision, 1 - accuracy.recall});
  }
  if (points.size() <= kMaxDetPoints) return points;
  std::vector<DetCurvePoint> thinned(kMaxDetPoints);
  for (size_t k = 0; k < kMaxDetPoints; ++k) thinned[k] = points[k * (points.size() - 1) / (kMaxDetPoints - 1)];
  return thinned;
}

}  // namespace

IdGroups labelled_groups(const Tracks& tracks) {
  std::unordered_map<std::string_view, size_t> numbers;
  IdGroups groups;
  for (size_t i = 0; i < tracks.people.size(); ++i) {
    if (tracks.people[i].group.empty()) continue;
    const auto [entry, is_new] = numbers.try_emplace(tracks.people[i].group, groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(static_cast<int64_t>(i));
  }
  std::erase_if(groups, [](const auto& group) { return group.size() < 2; });
  return groups;
}

IdGroups groups_in_view(const IdGroups& groups, const Frame& frame) {
  const auto in_view = [&](int64_t id) {
    return std::ranges::binary_search(frame.sightings, id, {}, &PersonSighting::person);
  };
  IdGroups seen;
  for (const auto& group : groups) {
    std::vector<int64_t> members;
    std::ranges::copy_if(group, std::back_inserter(members), in_view);
    if (members.size() >= 2) seen.push_back(std::move(members));
  }
  std::sort(seen.begin(), seen.end());
  return seen;
}

GroupScore score_groups(const Grouping& found, const IdGroups& truth, size_t people) {
  const GroupIndexById found_in = membership_of(found.groups);
  const GroupIndexById truly_in = membership_of(truth);
  std::map<std::pair<size_t, size_t>, size_t> overlaps;  // The people that a found and a true group share.
  size_t grouped_in_both = 0;
  for (const auto& [id, group] : found_in) {
    if (const auto entry = truly_in.find(id); entry != truly_in.end()) {
      ++overlaps[{group, entry->second}];
      ++grouped_in_both;
    }
  }
  GroupScore score;
  score.true_pairs = pairs_within(truth);
  score.found_pairs = pairs_within(found.groups);
  for (const auto& [groups, size] : overlaps) score.correct_pairs += pairs_among(size);
  score.pairwise = precision_recall(score.correct_pairs, score.found_pairs, score.true_pairs);

  // A group of n has n - 1 links and a person alone has one, which is right if they are alone on both sides.
  const size_t grouped = found_in.size() + truly_in.size() - grouped_in_both;
  const size_t everyone = std::max(people, grouped);
  const size_t right_links = grouped_in_both - overlaps.size() + everyone - grouped;
  score.mitre = precision_recall(right_links, everyone - found.groups.size(), everyone - truth.size());
  score.det_curve = det_curve_points(found.pairs, truly_in, score.true_pairs);
  return score;
}

}  // namespace crowdcheck
