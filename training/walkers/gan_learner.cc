// Trains Group-GAN by the variety loss and against its discriminator (Bisagno, equations 1.25 to 1.27).

#include "training/learners.h"
#include "training/walkers/gan_net.h"
#include "training/walkers/walker_learner.h"

namespace crowdcheck::training {
namespace {

constexpr int64_t kVarietySamples = 20;  // The paper's k: the best of this many samples counts.
constexpr size_t kMaxPeoplePerClip = 6;  // A batch thus has many clips, and a crowded recording does not fill it.

// Returns the average displacement error of the positions that these paces lead to, as [chosen, sample].
at::Tensor average_displacement_error(const at::Tensor& paces, const GanBatch& batch) {
  const at::Tensor offsets = kPaceSeconds * (paces - batch.future.unsqueeze(1)).cumsum(2);
  return (offsets.square().sum(3) + 1e-6).sqrt().mean(2);
}

GanBatch validation_batch(const std::vector<Clip>& clips, const learned::Architecture& architecture) {
  RandomStream random({}, 0);
  std::vector<std::vector<size_t>> chosen;
  chosen.reserve(clips.size());
  for (const Clip& clip : clips) chosen.push_back(people_to_forecast(clip, kMaxPeoplePerClip, random));
  if (std::ranges::all_of(chosen, &std::vector<size_t>::empty)) {
    throw Error("nobody in the part that is kept for validation is tracked without a gap");
  }
  return {clips, chosen, architecture};
}

class GanLearner final : public WalkerLearner {
 public:
  GanLearner(std::span<const TrainingRecording> recordings, const TrainingOptions& options)
      : WalkerLearner(recordings, options),
        generator_(parameters(), architecture()),
        discriminator_parameters_(~options.seed),
        discriminator_(discriminator_parameters_, architecture()),
        validation_(validation_batch(clips().validation(kValidationClips), architecture())) {}

  [[nodiscard]] std::string loss_name() const override { return "best-of-20 error"; }

  double validation_loss() override {
    const at::NoGradGuard no_gradients;
    RandomStream random({}, 0);
    const at::Tensor paces = generator_.decode(generator_.encode(validation_), draw_noise(validation_, random));
    return average_displacement_error(paces, validation_).amin(1).mean().item<double>();
  }

  [[nodiscard]] Tensors state() const override {
    Tensors both = WalkerLearner::state();
    both.merge(discriminator_parameters_.state());
    return both;
  }

  void restore(const Weights& state) override {
    WalkerLearner::restore(state);
    discriminator_parameters_.restore(state);
  }

 private:
  [[nodiscard]] at::Tensor draw_noise(const GanBatch& batch, RandomStream& random) const {
    return normal_draws({batch.rows.size(0), kVarietySamples, architecture().latent_size()}, random);
  }

  [[nodiscard]] GanBatch draw_batch(RandomStream& random) const {
    constexpr size_t kPeople = 64;
    constexpr size_t kMaxTries = 10000;
    std::vector<Clip> drawn;
    std::vector<std::vector<size_t>> chosen;
    for (size_t people = 0; people < kPeople; people += chosen.back().size()) {
      if (drawn.size() == kMaxTries) throw Error("too few people are tracked without a gap to train on");
      chosen.push_back(people_to_forecast(drawn.emplace_back(clips().draw(random)), kMaxPeoplePerClip, random));
    }
    return {drawn, chosen, architecture()};
  }

  double train_batch(RandomStream& random, double learning_rate) override {
    // The adversarial loss is weighted by this many metres. The discriminator takes as long as all the rest, so it is
    // used in only this share of the batches.
    constexpr double kAdversarialWeight = 0.02;
    constexpr double kAdversarialShare = 0.25;
    const GanBatch batch = draw_batch(random);
    const Generator::Encoding encoding = generator_.encode(batch);
    const at::Tensor noise = draw_noise(batch, random);
    // Only the best sample has a gradient, so the others are decoded without recording one.
    at::Tensor best;
    {
      const at::NoGradGuard no_gradients;
      best = average_displacement_error(generator_.decode(encoding, noise), batch).argmin(1);
    }
    const at::Tensor best_noise = noise.gather(1, best.view({-1, 1, 1}).expand({-1, 1, noise.size(2)}));
    const bool uses_discriminator = random.uniform() < kAdversarialShare;
    const at::Tensor paces =
        generator_.decode(encoding, uses_discriminator ? at::cat({best_noise, noise.narrow(1, 0, 1)}, 1) : best_noise);
    const at::Tensor variety = average_displacement_error(paces.narrow(1, 0, 1), batch).mean();
    at::Tensor loss = variety;
    if (uses_discriminator) {
      const at::Tensor fake = paces.select(1, 1);
      const auto logistic_loss = [](const at::Tensor& logits) { return -at::log_sigmoid(logits).mean(); };
      discriminator_parameters_.step(logistic_loss(discriminator_.logits(batch, batch.future)) +
                                         logistic_loss(-discriminator_.logits(batch, fake.detach())),
                                     learning_rate, kMaxGradientNorm);
      loss = loss + kAdversarialWeight * logistic_loss(discriminator_.logits(batch, fake));
    }
    parameters().step(loss, learning_rate, kMaxGradientNorm);
    return variety.item<double>();
  }

  Generator generator_;
  TrainableParameters discriminator_parameters_;
  Discriminator discriminator_;
  GanBatch validation_;
};

}  // namespace

std::unique_ptr<Learner> make_gan_learner(std::span<const TrainingRecording> recordings,
                                          const TrainingOptions& options) {
  return std::make_unique<GanLearner>(recordings, options);
}

}  // namespace crowdcheck::training
