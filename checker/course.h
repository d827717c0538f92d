// Checks that outlast one call or outgrow one process.
#pragma once

#include <span>

#include "checker/check.h"
#include "checker/evidence.h"

namespace crowdcheck::checker {

class Cluster;

// Keeps the evidence safe while a check goes on. Its members are called from one thread at a time and must not throw.
class Keeper {
 public:
  virtual ~Keeper() = default;

  // Asked about ten times a second. The last snapshot is given without asking, unless the check throws.
  [[nodiscard]] virtual bool wants_snapshot() const = 0;

  // `seconds` are those of this call so far.
  virtual void keep(Snapshot snapshot, double seconds) = 0;
};

struct Course {
  // Every rank makes the same call and gets the same summary. Of the members below, only the lead's count.
  Cluster* cluster = nullptr;

  // Of the same properties, accuracy and seed. The results are then those of a check that was never broken off.
  const Snapshot* resume = nullptr;

  // If false, `resume` is only reported: with StopReason::kModelChanged, unless it is complete.
  bool adds_runs = true;

  Keeper* keeper = nullptr;
};

// `baseline` may be null. Throws Error as check() does and for a snapshot that does not fit, and as Cluster does.
Summary check(const Model& model, const Model* baseline, std::span<const logic::Property> properties,
              const Options& options, const Course& course);

// How much of a run the properties can depend on. Throws Error as check() does.
double horizon_seconds(const Model& model, const Model* baseline, std::span<const logic::Property> properties);

}  // namespace crowdcheck::checker
