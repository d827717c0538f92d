// The base class of the learners of the networks that move people. It holds the clips, the parameters and the loop over
// an epoch's batches.
#pragma once

#include "models/learned/architecture.h"
#include "models/learned/network_kinds.h"
#include "training/trainable_parameters.h"
#include "training/walkers/clips.h"

namespace crowdcheck::training {

class WalkerLearner : public Learner {
 public:
  [[nodiscard]] int epochs() const final { return epochs_; }

  double train(int epoch, const std::function<void(double)>& on_progress) final {
    // An epoch goes over the recordings about twice.
    constexpr size_t kClipStartsPerBatch = 64;
    const size_t batches = clips_.training_clip_count() / kClipStartsPerBatch + 1;
    RandomStream random(run_key(seed_, static_cast<uint64_t>(epoch)), 0);
    double sum = 0;
    for (size_t batch = 1; batch <= batches; ++batch) {
      const double done = static_cast<double>(batch) / static_cast<double>(batches);
      sum += train_batch(random, annealed_learning_rate(learning_rate_, (epoch + done) / epochs_));
      on_progress(done);
    }
    return sum / static_cast<double>(batches);
  }

  [[nodiscard]] Weights weights() const final {
    return {"", learned::architecture_metadata(architecture_), parameters_.values()};
  }
  [[nodiscard]] Tensors state() const override { return parameters_.state(); }
  void restore(const Weights& state) override { parameters_.restore(state); }

 protected:
  WalkerLearner(std::span<const TrainingRecording> recordings, const TrainingOptions& options)
      : architecture_(learned::choose_architecture(options.network, options.architecture_options)),
        clips_(recordings, walker_kind(architecture_.design).follows_goals),
        parameters_(options.seed),
        seed_(options.seed),
        epochs_(options.epochs.value_or(kEpochs)),
        learning_rate_(options.learning_rate.value_or(kLearningRate)) {}

  // Draws some clips, takes one step of the optimiser, and returns the loss before that step.
  virtual double train_batch(RandomStream& random, double learning_rate) = 0;

  [[nodiscard]] const learned::Architecture& architecture() const { return architecture_; }
  [[nodiscard]] const ClipSampler& clips() const { return clips_; }
  [[nodiscard]] TrainableParameters& parameters() { return parameters_; }

  static constexpr size_t kValidationClips = 160;
  static constexpr double kMaxGradientNorm = 1;

 private:
  static constexpr int kEpochs = 30;
  static constexpr double kLearningRate = 0.006;

  learned::Architecture architecture_;
  ClipSampler clips_;
  TrainableParameters parameters_;
  uint64_t seed_;
  int epochs_;
  double learning_rate_;
};

}  // namespace crowdcheck::training
