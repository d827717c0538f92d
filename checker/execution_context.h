// The full form of check(), which can resume from a checkpoint, save checkpoints, and run on several MPI ranks.
#pragma once

#include <span>

#include "checker/check.h"
#include "checker/snapshot.h"

namespace crowdcheck::checker {

class Cluster;

// Receives snapshots to save while a check goes on. Its members are called from one thread at a time and must not
// throw.
class CheckpointSink {
 public:
  virtual ~CheckpointSink() = default;

  // This is called about ten times a second. The final snapshot is saved without asking, unless the check throws.
  [[nodiscard]] virtual bool wants_snapshot() const = 0;

  // `seconds` is the time that this call of check() has taken so far.
  virtual void save(CheckSnapshot snapshot, double seconds) = 0;
};

struct ExecutionContext {
  // Null for a single process. Otherwise every rank makes the same call and gets the same summary, and only the lead's
  // values of the members below count.
  Cluster* cluster = nullptr;

  // A snapshot to continue from, which must be of the same properties, accuracy and seed. The results are then those of
  // a check that was never interrupted.
  const CheckSnapshot* resume_from = nullptr;

  // If this is false, the snapshot is only reported, with StopReason::kModelChanged unless it is complete.
  bool adds_runs = true;

  CheckpointSink* checkpoint_sink = nullptr;
};

// `baseline` may be null. Throws Error as the simple check() does, and for a snapshot that does not fit. It also throws
// what Cluster::receive() does.
Summary check(const Model& model, const Model* baseline, std::span<const logic::Property> properties,
              const Options& options, const ExecutionContext& context);

// Returns the length of run that the properties can depend on. Throws Error as check() does.
double horizon_seconds(const Model& model, const Model* baseline, std::span<const logic::Property> properties);

}  // namespace crowdcheck::checker
