// Lists the instances of a formula's families, and reads its leaves off a state for all of them.
#pragma once

#include <span>
#include <vector>

#include "logic/evaluator.h"
#include "logic/formula.h"

namespace crowdcheck::logic {

// The instances of one family. Those under one instance of the parent family are adjacent.
struct Instances {
  std::vector<int> who;
  std::vector<LaneMask> lanes;  // Where the instance can matter.
  std::vector<size_t> parent;
  std::vector<size_t> first;  // For each instance of the parent family, and one past the last.

  [[nodiscard]] size_t size() const { return who.size(); }
};

// One entry for each instance.
struct Sample {
  std::vector<LaneMask> holds;
  std::vector<LaneMask> undefined;
  std::vector<Numbers> margins;  // Only for a kLeaf, and only if they were asked for.
};

class Sampler {
 public:
  // The formula outlives the sampler.
  Sampler(const Formula& formula, bool with_margins);

  // `state` is the first of new runs. Throws Error if there are too many instances.
  void start(State& state, LaneMask lanes);

  [[nodiscard]] const Instances& instances(size_t family) const { return instances_[family]; }

  // A kLeaf or kMembership. The result is valid until the next call.
  const Sample& sample(const Part& part, State& state, double time, LaneMask care);

 private:
  void list_instances(size_t family, State& state, size_t room);
  void bind(size_t family, size_t instance);
  void sample_members(const Part& part, size_t parent);

  const Formula* formula_;
  bool with_margins_;
  Evaluator evaluator_;
  std::vector<Instances> instances_;
  Members members_;
  std::vector<LaneMask> care_;
  Sample sample_;
};

}  // namespace crowdcheck::logic
