// Collects the repetitions of splitting in order, for all properties that use it, and stops each when its interval is
// narrow enough.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "checker/splitting/splitter.h"

namespace crowdcheck::checker {

// Only one thread at a time may use it, apart from run_repetition(). Property indices count all properties of the
// check, including those that do not use splitting.
class Repeater {
 public:
  // The model and the properties must outlive it.
  Repeater(const Model& model, std::span<const logic::Property> properties, const Options& options);

  // Continues from the repetitions in a snapshot of the same properties.
  void resume(const Snapshot& snapshot);

  // Simulates the pilot runs. Call it before any of the members below, and again after resume(). Throws Error.
  void fly_pilots(const Demand& demand);

  [[nodiscard]] std::optional<Repetition> repeat(size_t property, uint64_t number, const Demand& demand) const;

  [[nodiscard]] bool wants_more(size_t property) const { return series_[property].open; }
  [[nodiscard]] uint64_t next_number(size_t property) const { return series_[property].repetitions.size(); }
  void take(size_t property, Repetition repetition);

  [[nodiscard]] bool is_done() const;
  [[nodiscard]] double progress() const;
  [[nodiscard]] uint64_t runs() const;

  // These add the properties that use splitting, which OrderedAccumulator leaves empty.
  void add_to(Snapshot& snapshot) const;
  void add_to(Summary& summary) const;

 private:
  struct Series {
    std::unique_ptr<const Splitter> splitter;  // Null if the property does not use splitting.
    std::vector<Repetition> repetitions;
    bool piloted = false;
    bool open = false;
    double progress = 1;

    void review();
  };

  const Model& model_;
  std::span<const logic::Property> properties_;
  Accuracy accuracy_;
  uint64_t seed_;
  std::vector<Series> series_;
};

}  // namespace crowdcheck::checker
