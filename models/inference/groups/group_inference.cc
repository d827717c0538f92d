// Runs a method of group inference frame by frame, at one frame, or over a whole recording.
#include "models/inference/groups/group_inference.h"
#include "models/inference/groups/methods.h"

namespace crowdcheck {
namespace {

Grouping grouping_of_window(const grouping::CrowdWindow& window, GroupMethod method) {
  const grouping::MethodParameters& parameters = grouping::fitted_for_windows(method);
  Grouping found;
  found.pairs = grouping::score_window(window, method, parameters);
  found.groups = grouping::link_pairs(found.pairs, window.size(), parameters.linkage);
  // Ids ascend with indices, so the order holds.
  for (PairScore& pair : found.pairs) pair = {window[pair.first].id, window[pair.second].id, pair.score};
  for (auto& group : found.groups) {
    for (int64_t& member : group) member = window[member].id;
  }
  return found;
}

}  // namespace

struct GroupFinder::Impl {
  GroupMethod method = GroupMethod::kAuto;
  grouping::TrackHistory history;
  Grouping found;
};

GroupFinder::GroupFinder(GroupMethod method) : impl_(std::make_unique<Impl>()) { impl_->method = method; }
GroupFinder::GroupFinder(GroupFinder&& other) noexcept = default;
GroupFinder& GroupFinder::operator=(GroupFinder&& other) noexcept = default;
GroupFinder::~GroupFinder() = default;

void GroupFinder::update(double time, std::span<const IdentifiedPosition> people) {
  impl_->history.add(time, people);
  impl_->found = grouping_of_window(impl_->history.window(), impl_->method);
}

const IdGroups& GroupFinder::groups() const { return impl_->found.groups; }
const std::vector<PairScore>& GroupFinder::pairs() const { return impl_->found.pairs; }

Grouping find_groups(const Tracks& tracks, GroupMethod method) {
  const grouping::MethodParameters& parameters = grouping::fitted_for_recordings(method);
  Grouping found;
  found.pairs = grouping::score_recording(grouping::resample(tracks), method, parameters);
  found.groups = grouping::link_pairs(found.pairs, tracks.people.size(), parameters.linkage);
  return found;
}

Grouping find_groups_at(const Tracks& tracks, size_t frame, GroupMethod method, double look_back) {
  return grouping_of_window(grouping::crowd_window_at(tracks, frame, look_back), method);
}

}  // namespace crowdcheck
