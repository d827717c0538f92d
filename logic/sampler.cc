#include "logic/sampler.h"

#include <algorithm>

namespace crowdcheck::logic {

Sampler::Sampler(const Formula& formula, bool with_margins)
    : formula_(&formula), with_margins_(with_margins), evaluator_(with_margins), instances_(formula.families().size()) {
  instances_[0] = {{0}, {kAllLanes}, {0}, {0, 1}};
}

void Sampler::start(State& state, LaneMask lanes) {
  evaluator_.look_at(state, 0);
  instances_[0].lanes[0] = lanes;
  size_t room = kMaxInstances;
  for (size_t family = 1; family < instances_.size(); ++family) {
    list_instances(family, state, room);
    room -= instances_[family].size();
  }
}

void Sampler::list_instances(size_t family, State& state, size_t room) {
  const auto& [outer, quantifier, at_start] = formula_->families()[family];
  const Node& set = *quantifier->operands[0];
  Instances& own = instances_[family];
  own.who.clear();
  own.lanes.clear();
  own.parent.clear();
  own.first.assign(1, 0);
  if (!at_start) state.candidates(set.term, members_.who);
  for (size_t parent = 0; parent < instances_[outer].size(); ++parent) {
    const LaneMask lanes = instances_[outer].lanes[parent];
    if (at_start) {
      LaneMask undefined = 0;
      bind(outer, parent);
      evaluator_.list(set, lanes, undefined, members_);
    }
    if (own.size() + members_.who.size() > room) formula_->refuse_memory();
    for (size_t k = 0; k < members_.who.size(); ++k) {
      const LaneMask inside = at_start ? members_.lanes[k] & lanes : lanes;
      if (inside == 0) continue;
      own.who.push_back(members_.who[k]);
      own.lanes.push_back(inside);
      own.parent.push_back(parent);
    }
    own.first.push_back(own.size());
  }
}

void Sampler::bind(size_t family, size_t instance) {
  for (; family != 0; family = formula_->families()[family].parent) {
    evaluator_.bind(formula_->families()[family].quantifier->variable, instances_[family].who[instance]);
    instance = instances_[family].parent[instance];
  }
}

void Sampler::sample_members(const Part& part, size_t parent) {
  const Instances& own = instances_[part.family];
  LaneMask undefined = 0;
  evaluator_.list(*part.node, kAllLanes, undefined, members_);
  size_t k = 0;
  for (size_t instance = own.first[parent]; instance < own.first[parent + 1]; ++instance) {
    while (k < members_.who.size() && members_.who[k] < own.who[instance]) ++k;
    const bool listed = k < members_.who.size() && members_.who[k] == own.who[instance];
    sample_.holds[instance] = listed ? members_.lanes[k] : 0;
  }
}

const Sample& Sampler::sample(const Part& part, State& state, double time, LaneMask care) {
  const Family& family = formula_->families()[part.family];
  const Instances& own = instances_[part.family];
  const bool leaf = part.kind == Part::Kind::kLeaf;
  evaluator_.look_at(state, time);
  sample_.holds.resize(own.size());
  sample_.undefined.assign(own.size(), 0);
  sample_.margins.resize(with_margins_ && leaf ? own.size() : 0);
  care_.resize(own.size());
  std::ranges::transform(own.lanes, care_.begin(), [&](LaneMask lanes) { return lanes & care; });

  const int variable = part.family == 0 ? -1 : family.quantifier->variable;
  for (size_t parent = 0; parent + 1 < own.first.size(); ++parent) {
    const auto slice = [&](auto& all) {
      return all.empty() ? std::span(all)
                         : std::span(all).subspan(own.first[parent], own.first[parent + 1] - own.first[parent]);
    };
    bind(family.parent, parent);
    if (leaf) {
      evaluator_.judge(*part.node, {variable, slice(own.who), slice(care_), slice(sample_.undefined)},
                       slice(sample_.holds), slice(sample_.margins));
    } else {
      sample_members(part, parent);
    }
  }
  return sample_;
}

}  // namespace crowdcheck::logic
