// Trains the potentials of Deep Social Force, by stochastic gradient descent through a simulation of each episode.

#include <algorithm>

#include "models/learned/potential.h"
#include "training/leapfrog.h"
#include "training/learners.h"
#include "training/potential_network.h"

namespace crowdcheck::training {
namespace {

struct PotentialDefaults {
  int hidden;
  int epochs;
  double learning_rate;
};

constexpr PotentialDefaults kLineDefaults = {5, 50, 0.2};
constexpr PotentialDefaults kPlanarDefaults = {64, 20, 0.003};

// A batch takes episodes until it has this many pairs.
constexpr size_t kPairsInStep = 128;
constexpr size_t kPairsInValidation = 2048;

constexpr double kCentimetresInMetre = 100;
// A pass through the tip of an ellipse can give a gradient many times the usual one.
constexpr double kLongestPotentialGradient = 1;

std::vector<const Episode*> episode_pointers(const std::vector<Episode>& episodes) {
  std::vector<const Episode*> pointers(episodes.size());
  std::ranges::transform(episodes, pointers.begin(), [](const Episode& episode) { return &episode; });
  return pointers;
}

bool is_planar(const TrainingOptions& options) {
  const auto* potential = find_network<PotentialKind>(options.network);
  return potential != nullptr && potential->planar;
}

class PotentialLearner final : public Learner {
 public:
  PotentialLearner(std::span<const Lesson> lessons, const TrainingOptions& options, const PotentialDefaults& usual)
      : network_(is_planar(options), only_hidden_units(options, usual.hidden, kWidestPotential), options.seed),
        episodes_(cut_episodes(lessons)),
        seed_(options.seed),
        epochs_(options.epochs.value_or(usual.epochs)),
        learning_rate_(options.learning_rate.value_or(usual.learning_rate)) {}

  [[nodiscard]] int epochs() const override { return epochs_; }
  [[nodiscard]] std::string loss_name() const override { return "mean error in cm"; }

  double train(int epoch, const std::function<void(double fraction)>& on_progress) override {
    std::vector<const Episode*> order = episode_pointers(episodes_.training);
    RandomStream random(run_key(seed_, static_cast<uint64_t>(epoch) + 1), 0);
    for (size_t k = order.size(); k > 1; --k) {
      std::swap(order[k - 1], order[static_cast<size_t>(random.uniform() * static_cast<double>(k))]);
    }
    return mean_loss(order, kPairsInStep, [&](const at::Tensor& loss, double fraction) {
      network_.parameters().step(loss, annealed(learning_rate_, (epoch + fraction) / epochs_),
                                 kLongestPotentialGradient);
      on_progress(fraction);
    });
  }

  double validation_loss() override {
    const at::NoGradGuard unrecorded;
    return mean_loss(episode_pointers(episodes_.validation), kPairsInValidation, [](const at::Tensor&, double) {});
  }

  [[nodiscard]] Weights weights() const override { return network_.weights(); }
  [[nodiscard]] Tensors state() const override { return network_.state(); }
  void restore(const Weights& state) override { network_.restore(state); }

 private:
  // Returns the mean loss over the episodes. After each batch it calls after_batch(the batch's loss, the fraction
  // done).
  template <typename AfterBatch>
  double mean_loss(std::span<const Episode* const> episodes, size_t pairs_in_batch, const AfterBatch& after_batch) {
    double sum = 0;
    double scored = 0;
    for (size_t end = 0; end < episodes.size();) {
      const size_t first = end;
      for (size_t pairs = 0; pairs < pairs_in_batch && end < episodes.size();) pairs += episodes[end++]->pairs.size();
      const Leapfrog batch(episodes.subspan(first, end - first), at::kFloat);
      const at::Tensor loss =
          kCentimetresInMetre * batch.error([&](const at::Tensor& places) { return network_.slopes(places); });
      sum += batch.scored() * loss.item<double>();
      scored += batch.scored();
      after_batch(loss, static_cast<double>(end) / static_cast<double>(episodes.size()));
    }
    return sum / scored;
  }

  PotentialNetwork network_;
  Episodes episodes_;
  uint64_t seed_;
  int epochs_;
  double learning_rate_;
};

}  // namespace

std::unique_ptr<Learner> make_potential_learner(std::span<const Lesson> lessons, const TrainingOptions& options) {
  return std::make_unique<PotentialLearner>(lessons, options, is_planar(options) ? kPlanarDefaults : kLineDefaults);
}

}  // namespace crowdcheck::training
