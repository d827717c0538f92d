// Collects the repetitions of splitting in order, for all properties that use it, and stops each when its interval is
// narrow enough.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "checker/splitting/multilevel_splitting.h"

namespace crowdcheck::checker {

// Only one thread at a time may use it, apart from run_repetition(). Property indices count all properties of the
// check, including those that do not use splitting.
class SplittingDriver {
 public:
  // The model and the properties must outlive it.
  SplittingDriver(const Model& model, std::span<const logic::Property> properties, const Options& options);

  // Continues from the repetitions in a snapshot of the same properties.
  void resume(const CheckSnapshot& snapshot);

  // Simulates the pilot runs. Call it before any of the members below, and again after resume(). Throws Error.
  void run_pilots(const RunDemand& demand);

  [[nodiscard]] std::optional<SplittingRepetition> run_repetition(size_t property, uint64_t number,
                                                                  const RunDemand& demand) const;

  [[nodiscard]] bool wants_more(size_t property) const { return series_[property].unfinished; }
  [[nodiscard]] uint64_t next_repetition_number(size_t property) const { return series_[property].repetitions.size(); }
  void add_repetition(size_t property, SplittingRepetition repetition);

  [[nodiscard]] bool is_done() const;
  [[nodiscard]] double progress() const;
  [[nodiscard]] uint64_t runs() const;

  // These add the properties that use splitting, which OrderedAccumulator leaves empty.
  void add_to(CheckSnapshot& snapshot) const;
  void add_to(Summary& summary) const;

 private:
  struct RepetitionSeries {
    std::unique_ptr<const MultilevelSplitting> splitter;  // Null if the property does not use splitting.
    std::vector<SplittingRepetition> repetitions;
    bool pilot_done = false;
    bool unfinished = false;
    double progress = 1;

    void update_progress();
  };

  const Model& model_;
  std::span<const logic::Property> properties_;
  Accuracy accuracy_;
  uint64_t seed_;
  std::vector<RepetitionSeries> series_;
};

}  // namespace crowdcheck::checker
