// Lists the instances of a formula's families, and evaluates the formula's leaves at a state for all of them.
#pragma once

#include <span>
#include <vector>

#include "logic/formula.h"
#include "logic/monitor/state_evaluator.h"

namespace crowdcheck::logic {

// The instances of one family. Those under one instance of the parent family are adjacent.
struct InstanceTable {
  std::vector<int> member_ids;
  std::vector<LaneMask> lanes;  // The lanes in which the instance can matter.
  std::vector<size_t> parent;
  // For each instance of the parent family, the index of the first instance under it. A last entry is size().
  std::vector<size_t> first_of_parent;

  [[nodiscard]] size_t size() const { return member_ids.size(); }
};

// The value of one leaf at one state, with an entry for each instance.
struct LeafSample {
  std::vector<LaneMask> holds;
  std::vector<LaneMask> undefined;
  std::vector<Numbers> margins;  // Filled only for a kLeaf, and only if margins were asked for.
};

class LeafSampler {
 public:
  // The formula must outlive the sampler.
  LeafSampler(const Formula& formula, bool with_margins);

  // Lists the instances for new runs, whose first state is `state`. Throws Error if there are too many.
  void start(State& state, LaneMask lanes);

  [[nodiscard]] const InstanceTable& instances(size_t family) const { return instances_[family]; }

  // Evaluates a kLeaf or kMembership part. The result is valid until the next call.
  const LeafSample& sample(const FormulaPart& part, State& state, double time, LaneMask needed);

 private:
  void list_instances(size_t family, State& state, size_t instances_left);
  void bind(size_t family, size_t instance);
  void sample_members(const FormulaPart& part, size_t parent);

  const Formula* formula_;
  bool with_margins_;
  StateEvaluator evaluator_;
  std::vector<InstanceTable> instances_;
  SetMembers members_;
  std::vector<LaneMask> needed_lanes_;
  LeafSample sample_;
};

}  // namespace crowdcheck::logic
