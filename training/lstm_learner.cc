// Trains the lstm and virtual networks by the likelihood of each next pace (Bisagno, equation 1.10).

#include "training/learners.h"
#include "training/lstm_net.h"
#include "training/walk_learner.h"

namespace crowdcheck::training {
namespace {

class LstmLearner final : public WalkLearner {
 public:
  LstmLearner(std::span<const Lesson> lessons, const TrainingOptions& options)
      : WalkLearner(lessons, options), net_(parameters(), form()), validation_(clips().validation(kValidationClips)) {}

  [[nodiscard]] std::string loss_name() const override { return "negative log-likelihood"; }

  double validation_loss() override {
    const at::NoGradGuard unrecorded;
    return loss_on(validation_).item<double>();
  }

 private:
  double train_batch(RandomStream& random, double learning_rate) override {
    constexpr size_t kPeople = 160;
    std::vector<Clip> batch;
    for (size_t people = 0; people < kPeople; people += batch.back().people()) batch.push_back(clips().draw(random));
    const at::Tensor loss = loss_on(batch);
    parameters().step(loss, learning_rate, kLongestGradient);
    return loss.item<double>();
  }

  // A person counts for less in a full clip, so that one crowded recording does not drown the others.
  [[nodiscard]] at::Tensor loss_on(std::span<const Clip> batch) const {
    std::vector<float> changes;
    std::vector<float> weights;
    for (size_t step = 0; step < Clips::kSteps; ++step) {
      for (const Clip& clip : batch) {
        for (size_t person = 0; person < clip.people(); ++person) {
          const learned::Figure& now = clip.steps[step][person];
          const bool goes_on = now.present() && step + 1 < Clips::kSteps && clip.steps[step + 1][person].present();
          append_pair(goes_on ? now.to_own(clip.steps[step + 1][person].paces[0] - now.paces[0]) : Vec2{}, changes);
          weights.push_back(goes_on ? 1 / std::sqrt(static_cast<float>(clip.people())) : 0);
        }
      }
    }
    const at::Tensor weight = at::tensor(weights).view({Clips::kSteps, -1});
    const at::Tensor each = net_.read(batch).negative_log_density(at::tensor(changes).view({Clips::kSteps, -1, 2}));
    return (each * weight).sum() / weight.sum().clamp_min(1);
  }

  LstmNet net_;
  std::vector<Clip> validation_;
};

}  // namespace

std::unique_ptr<Learner> make_lstm_learner(std::span<const Lesson> lessons, const TrainingOptions& options) {
  return std::make_unique<LstmLearner>(lessons, options);
}

}  // namespace crowdcheck::training
