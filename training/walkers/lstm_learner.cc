// Trains the lstm and virtual networks.

#include "training/learners.h"
#include "training/walkers/lstm_losses.h"
#include "training/walkers/walker_learner.h"

namespace crowdcheck::training {
namespace {

class LstmLearner final : public WalkerLearner {
 public:
  LstmLearner(std::span<const TrainingRecording> recordings, const TrainingOptions& options)
      : WalkerLearner(recordings, options),
        net_(parameters(), architecture()),
        validation_(clips().validation(kValidationClips)) {}

  [[nodiscard]] std::string loss_name() const override {
    return trains_on_rollouts() ? "energy score" : "negative log-likelihood";
  }

  double validation_loss() override {
    const at::NoGradGuard no_gradients;
    RandomStream random({}, 0);
    return (trains_on_rollouts() ? rollout_energy_score(net_, validation_, random)
                                 : negative_log_likelihood(net_, validation_))
        .item<double>();
  }

 private:
  // Only the lstm is trained on its own rollouts. The virtual network's errors do not build up, since the preferred
  // velocity draws people back to their route.
  [[nodiscard]] bool trains_on_rollouts() const { return !walker_kind(architecture().design).follows_goals; }

  double train_batch(RandomStream& random, double learning_rate) override {
    constexpr size_t kPeople = 160;
    constexpr double kMetresPerNat = 0.01;
    std::vector<Clip> batch;
    for (size_t people = 0; people < kPeople; people += batch.back().people()) batch.push_back(clips().draw(random));
    const at::Tensor likelihood = negative_log_likelihood(net_, batch);
    const at::Tensor loss = trains_on_rollouts() ? rollout_energy_score(net_, batch, random) : likelihood;
    parameters().step(trains_on_rollouts() ? loss + kMetresPerNat * likelihood : loss, learning_rate, kMaxGradientNorm);
    return loss.item<double>();
  }

  LstmNet net_;
  std::vector<Clip> validation_;
};

}  // namespace

std::unique_ptr<Learner> make_lstm_learner(std::span<const TrainingRecording> recordings,
                                           const TrainingOptions& options) {
  return std::make_unique<LstmLearner>(recordings, options);
}

}  // namespace crowdcheck::training
