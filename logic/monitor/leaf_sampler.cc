#include "logic/monitor/leaf_sampler.h"

#include <algorithm>

namespace crowdcheck::logic {

LeafSampler::LeafSampler(const Formula& formula, bool with_margins)
    : formula_(&formula), with_margins_(with_margins), evaluator_(with_margins), instances_(formula.families().size()) {
  instances_[0] = {{0}, {kAllLanes}, {0}, {0, 1}};
}

void LeafSampler::start(State& state, LaneMask lanes) {
  evaluator_.set_state(state, 0);
  instances_[0].lanes[0] = lanes;
  size_t instances_left = kMaxInstances;
  for (size_t family = 1; family < instances_.size(); ++family) {
    list_instances(family, state, instances_left);
    instances_left -= instances_[family].size();
  }
}

void LeafSampler::list_instances(size_t family, State& state, size_t instances_left) {
  const auto& [outer, quantifier, at_start] = formula_->families()[family];
  const FormulaNode& set = *quantifier->operands[0];
  InstanceTable& own = instances_[family];
  own.member_ids.clear();
  own.lanes.clear();
  own.parent.clear();
  own.first_of_parent.assign(1, 0);
  if (!at_start) state.candidates(set.term, members_.ids);
  for (size_t parent = 0; parent < instances_[outer].size(); ++parent) {
    const LaneMask lanes = instances_[outer].lanes[parent];
    if (at_start) {
      LaneMask undefined = 0;
      bind(outer, parent);
      evaluator_.list_members(set, lanes, undefined, members_);
    }
    if (own.size() + members_.ids.size() > instances_left) formula_->throw_memory_error();
    for (size_t k = 0; k < members_.ids.size(); ++k) {
      const LaneMask inside = at_start ? members_.lanes[k] & lanes : lanes;
      if (inside == 0) continue;
      own.member_ids.push_back(members_.ids[k]);
      own.lanes.push_back(inside);
      own.parent.push_back(parent);
    }
    own.first_of_parent.push_back(own.size());
  }
}

void LeafSampler::bind(size_t family, size_t instance) {
  for (; family != 0; family = formula_->families()[family].parent) {
    evaluator_.bind(formula_->families()[family].quantifier->variable, instances_[family].member_ids[instance]);
    instance = instances_[family].parent[instance];
  }
}

void LeafSampler::sample_members(const FormulaPart& part, size_t parent) {
  const InstanceTable& own = instances_[part.family];
  LaneMask undefined = 0;
  evaluator_.list_members(*part.node, kAllLanes, undefined, members_);
  size_t k = 0;
  for (size_t instance = own.first_of_parent[parent]; instance < own.first_of_parent[parent + 1]; ++instance) {
    while (k < members_.ids.size() && members_.ids[k] < own.member_ids[instance]) ++k;
    const bool listed = k < members_.ids.size() && members_.ids[k] == own.member_ids[instance];
    sample_.holds[instance] = listed ? members_.lanes[k] : 0;
  }
}

const LeafSample& LeafSampler::sample(const FormulaPart& part, State& state, double time, LaneMask needed) {
  const InstanceFamily& family = formula_->families()[part.family];
  const InstanceTable& own = instances_[part.family];
  const bool leaf = part.kind == FormulaPart::Kind::kLeaf;
  evaluator_.set_state(state, time);
  sample_.holds.resize(own.size());
  sample_.undefined.assign(own.size(), 0);
  sample_.margins.resize(with_margins_ && leaf ? own.size() : 0);
  needed_lanes_.resize(own.size());
  std::ranges::transform(own.lanes, needed_lanes_.begin(), [&](LaneMask lanes) { return lanes & needed; });

  const int variable = part.family == 0 ? -1 : family.quantifier->variable;
  for (size_t parent = 0; parent + 1 < own.first_of_parent.size(); ++parent) {
    const auto slice = [&](auto& all) {
      return all.empty() ? std::span(all)
                         : std::span(all).subspan(own.first_of_parent[parent],
                                                  own.first_of_parent[parent + 1] - own.first_of_parent[parent]);
    };
    bind(family.parent, parent);
    if (leaf) {
      evaluator_.evaluate_truth(*part.node,
                                {variable, slice(own.member_ids), slice(needed_lanes_), slice(sample_.undefined)},
                                slice(sample_.holds), slice(sample_.margins));
    } else {
      sample_members(part, parent);
    }
  }
  return sample_;
}

}  // namespace crowdcheck::logic
