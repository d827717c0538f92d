// The epochs of a training, and its two files: the best weights so far, and all that is needed to go on.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/files.h"
#include "io/weights_origin.h"
#include "models/learned/learner.h"

namespace crowdcheck::io {

inline constexpr int kResumeFormat = 1;
inline constexpr int kMostEpochs = 10'000;  // Their losses have to fit in the header of a weights file.

struct TrainingRequest {
  std::string file;
  TrainingOptions options;
  std::vector<NamedDigest> recordings;
  std::string setting;  // A digest of the recordings as they were read, and of their surroundings.
  std::string version;
  bool resume = false;
};

struct EpochLosses {
  double training = 0;
  double validation = 0;
};

struct TrainingHistory {
  std::vector<EpochLosses> epochs;

  // The first of those with the least validation loss. There must be one.
  [[nodiscard]] size_t best() const;
};

struct TrainingListener {
  std::function<void(double fraction)> on_progress = [](double) {};  // Of the epochs that were left. It may throw.
  std::function<void(const TrainingHistory&)> on_epoch = [](const TrainingHistory&) {};  // Once it is safe on disk.
};

std::string resume_path(const std::string& file);

// While it lives, no other process can train into the same file.
class Training {
 public:
  // Throws Error if the files hold a training that is not to be resumed, or one with another request.
  Training(TrainingRequest request, Warnings& warnings);

  // For the learner. A resumed training keeps its number of epochs unless another is asked for.
  [[nodiscard]] const TrainingOptions& options() const { return request_.options; }

  [[nodiscard]] const TrainingHistory& history() const { return history_; }

  // Trains a new learner up to its epochs(). Whatever is thrown, the files hold the last whole epoch.
  void run(Learner& learner, const TrainingListener& listener);

 private:
  void take_up(const Weights& saved);
  void write_resume(const Learner& learner) const;
  void write_best() const;

  TrainingRequest request_;
  FileClaim claim_;
  TrainingHistory history_;
  Weights best_;
  std::optional<Weights> state_;  // Of a resumed training.
};

}  // namespace crowdcheck::io
