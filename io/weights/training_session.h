// Runs the epochs of a training and keeps its two files. FILE holds the best weights so far, and FILE.resume holds all
// that is needed to continue.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/files/files.h"
#include "io/weights/weights_provenance.h"
#include "models/learned/learner.h"

namespace crowdcheck::io {

inline constexpr int kResumeFormat = 1;
inline constexpr int kMaxEpochs = 10'000;  // Their losses have to fit in the header of a weights file.

struct TrainingRequest {
  std::string file;
  TrainingOptions options;
  std::vector<NamedDigest> recordings;
  std::string context_digest;  // A digest of the recordings, their scenes, maps and groups, and the reading options.
  std::string version;
  bool resume = false;
};

struct EpochLosses {
  double training = 0;
  double validation = 0;
};

struct TrainingHistory {
  std::vector<EpochLosses> epochs;

  // Returns the index of the first epoch with the least validation loss. There must be at least one epoch.
  [[nodiscard]] size_t best_epoch_index() const;
};

struct TrainingListener {
  // Receives the fraction done of the epochs that were left at the start. It may throw, to stop the training.
  std::function<void(double fraction)> on_progress = [](double) {};
  // It is called after each epoch, once both files are written.
  std::function<void(const TrainingHistory&)> on_epoch = [](const TrainingHistory&) {};
};

std::string resume_path(const std::string& file);

// While this object exists, no other process can train into the same file.
class TrainingSession {
 public:
  // Throws Error if the files hold a training that is not to be resumed, or one with another request.
  TrainingSession(TrainingRequest request, Warnings& warnings);

  // Returns the options for the learner. A resumed training keeps its number of epochs unless another is asked for.
  [[nodiscard]] const TrainingOptions& options() const { return request_.options; }

  [[nodiscard]] const TrainingHistory& history() const { return history_; }

  // Trains a newly made learner up to its epochs(). If an exception is thrown, the files hold the last complete epoch.
  void run(Learner& learner, const TrainingListener& listener);

 private:
  void resume_from(const Weights& saved);
  void write_resume_file(const Learner& learner) const;
  void write_best_weights() const;

  TrainingRequest request_;
  FileLock lock_;
  TrainingHistory history_;
  Weights best_;
  std::optional<Weights> state_;  // The learner's saved state, if the training is resumed.
};

}  // namespace crowdcheck::io
