// Adaptive multilevel splitting, in the general form that is unbiased for any score, ties included.
//
// A repetition simulates some particles and notes the highest score that each reached. Those at or below a level are
// dropped, and replaced by clones of the others, which branch off where their parent first passed the level. The level
// rises until most particles show the rare outcome. The product of the shares that were kept estimates its probability.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "checker/model.h"
#include "checker/options.h"
#include "checker/scheduling/run_demand.h"
#include "checker/snapshot.h"
#include "checker/summary.h"
#include "logic/property.h"

namespace crowdcheck::checker {

struct PilotResult;

// Returns whether the property is answered by splitting, and not by plain sampling.
[[nodiscard]] bool uses_splitting(const logic::Property& property, const Accuracy& accuracy);

// This is immutable, and is used by all threads at once. It depends only on the model, the property, the accuracy and
// the seed, so other ranks can make an equal one.
class MultilevelSplitting {
 public:
  // Simulates the pilot runs, unless `demand` halts them. The model and the property must outlive it. Throws Error.
  MultilevelSplitting(const Model& model, const logic::Property& property, const Accuracy& accuracy, uint64_t seed,
                      const RunDemand& demand);
  ~MultilevelSplitting();

  // Simulates the repetition of this number, counted from 0. Returns nothing if `demand` was halted. Throws what the
  // model throws.
  [[nodiscard]] std::optional<SplittingRepetition> run_repetition(uint64_t number, const RunDemand& demand) const;

  // These take repetitions 0 to n - 1. is_done() is called before the first and after each, until it returns true.
  [[nodiscard]] bool is_done(std::span<const SplittingRepetition> repetitions) const;
  [[nodiscard]] double progress(std::span<const SplittingRepetition> repetitions) const;
  [[nodiscard]] PropertyResult result(std::span<const SplittingRepetition> repetitions) const;

 private:
  void add_warnings(uint64_t touched_undefined, PropertyResult& result) const;

  const Model& model_;
  const logic::Property& property_;
  Accuracy accuracy_;
  uint64_t seed_;
  std::unique_ptr<const PilotResult> pilot_;  // Null if the pilot runs were halted.
};

}  // namespace crowdcheck::checker
