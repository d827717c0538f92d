// The base class of the learners of the networks that move people. It holds the clips, the parameters and the loop over
// an epoch's batches.
#pragma once

#include "models/learned/form.h"
#include "models/learned/network_kinds.h"
#include "training/clips.h"
#include "training/parameters.h"

namespace crowdcheck::training {

class WalkLearner : public Learner {
 public:
  [[nodiscard]] int epochs() const final { return epochs_; }

  double train(int epoch, const std::function<void(double)>& on_progress) final {
    // An epoch goes over the recordings about twice.
    constexpr size_t kPacesPerBatch = 64;
    const size_t batches = clips_.training_paces() / kPacesPerBatch + 1;
    RandomStream random(run_key(seed_, static_cast<uint64_t>(epoch)), 0);
    double sum = 0;
    for (size_t batch = 1; batch <= batches; ++batch) {
      const double done = static_cast<double>(batch) / static_cast<double>(batches);
      sum += train_batch(random, annealed(learning_rate_, (epoch + done) / epochs_));
      on_progress(done);
    }
    return sum / static_cast<double>(batches);
  }

  [[nodiscard]] Weights weights() const final { return {"", learned::form_metadata(form_), parameters_.values()}; }
  [[nodiscard]] Tensors state() const override { return parameters_.state(); }
  void restore(const Weights& state) override { parameters_.restore(state); }

 protected:
  WalkLearner(std::span<const Lesson> lessons, const TrainingOptions& options)
      : form_(learned::chosen_form(options.network, options.switches)),
        clips_(lessons, walker_kind(form_.design).follows_goals),
        parameters_(options.seed),
        seed_(options.seed),
        epochs_(options.epochs.value_or(kEpochs)),
        learning_rate_(options.learning_rate.value_or(kLearningRate)) {}

  // Draws some clips, takes one step of the optimiser, and returns the loss before that step.
  virtual double train_batch(RandomStream& random, double learning_rate) = 0;

  [[nodiscard]] const learned::Form& form() const { return form_; }
  [[nodiscard]] const Clips& clips() const { return clips_; }
  [[nodiscard]] Parameters& parameters() { return parameters_; }

  static constexpr size_t kValidationClips = 160;
  static constexpr double kLongestGradient = 1;

 private:
  static constexpr int kEpochs = 30;
  static constexpr double kLearningRate = 0.006;

  learned::Form form_;
  Clips clips_;
  Parameters parameters_;
  uint64_t seed_;
  int epochs_;
  double learning_rate_;
};

}  // namespace crowdcheck::training
