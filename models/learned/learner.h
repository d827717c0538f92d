// The interface through which `crowdcheck train` trains a network. The implementations are in training/, since they
// need LibTorch.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "models/learned/weights.h"
#include "models/recordings/tracks.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {

// A recording to learn from, with its walls and semi-obstacles.
struct TrainingRecording {
  std::string name;
  Tracks tracks;
  Scene place;
};

struct TrainingOptions {
  std::string network;
  uint64_t seed = 0;
  int threads = 1;
  std::optional<int> epochs;  // Each network has its own defaults for these two.
  std::optional<double> learning_rate;

  // The user's choices for the architecture, by the option's name without its dashes: {"hidden", "64"}. A network
  // refuses an option that it does not have, and records all that it has in its weights' metadata.
  std::map<std::string, std::string> architecture_options;
};

// An epoch's random numbers depend on the seed and its number alone, so training that is resumed ends as if it had
// never stopped. The last part of each recording is kept for validation, and is never trained on.
class Learner {
 public:
  virtual ~Learner() = default;

  [[nodiscard]] virtual int epochs() const = 0;

  // Returns the name of the loss, such as "negative log-likelihood".
  [[nodiscard]] virtual std::string loss_name() const = 0;

  // Trains one epoch and returns its mean loss. Epochs count from 0. `on_progress` may throw, to stop the training.
  virtual double train(int epoch, const std::function<void(double fraction)>& on_progress) = 0;

  virtual double validation_loss() = 0;

  // Returns the weights that a model needs to run the network.
  [[nodiscard]] virtual Weights weights() const = 0;

  // The state is all that training needs to continue, such as the optimiser's moments. restore() throws Error if it
  // does not fit the network.
  [[nodiscard]] virtual Tensors state() const = 0;
  virtual void restore(const Weights& state) = 0;
};

// A factory throws Error for a bad option, or too little to learn from. The recordings must outlive the learner.
using LearnerFactory = std::unique_ptr<Learner> (*)(std::span<const TrainingRecording> recordings,
                                                    const TrainingOptions& options);

}  // namespace crowdcheck
