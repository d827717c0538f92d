// Trains the lstm and virtual networks.

#include "training/learners.h"
#include "training/lstm_losses.h"
#include "training/walk_learner.h"

namespace crowdcheck::training {
namespace {

class LstmLearner final : public WalkLearner {
 public:
  LstmLearner(std::span<const Lesson> lessons, const TrainingOptions& options)
      : WalkLearner(lessons, options), net_(parameters(), form()), validation_(clips().validation(kValidationClips)) {}

  [[nodiscard]] std::string loss_name() const override {
    return forecasts() ? "energy score" : "negative log-likelihood";
  }

  double validation_loss() override {
    const at::NoGradGuard unrecorded;
    RandomStream random({}, 0);
    return (forecasts() ? energy_of_runs(net_, validation_, random) : negative_log_likelihood(net_, validation_))
        .item<double>();
  }

 private:
  // Only the lstm is trained on its own rollouts. The virtual network's errors do not build up, since the preferred
  // velocity draws people back to their route.
  [[nodiscard]] bool forecasts() const { return !walker_kind(form().design).follows_goals; }

  double train_batch(RandomStream& random, double learning_rate) override {
    constexpr size_t kPeople = 160;
    constexpr double kMetresForANat = 0.01;
    std::vector<Clip> batch;
    for (size_t people = 0; people < kPeople; people += batch.back().people()) batch.push_back(clips().draw(random));
    const at::Tensor likelihood = negative_log_likelihood(net_, batch);
    const at::Tensor loss = forecasts() ? energy_of_runs(net_, batch, random) : likelihood;
    parameters().step(forecasts() ? loss + kMetresForANat * likelihood : loss, learning_rate, kLongestGradient);
    return loss.item<double>();
  }

  LstmNet net_;
  std::vector<Clip> validation_;
};

}  // namespace

std::unique_ptr<Learner> make_lstm_learner(std::span<const Lesson> lessons, const TrainingOptions& options) {
  return std::make_unique<LstmLearner>(lessons, options);
}

}  // namespace crowdcheck::training
