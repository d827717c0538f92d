// Trains the potentials of Deep Social Force, by stochastic gradient descent through a simulation of each episode.

#include <algorithm>

#include "models/learned/potential.h"
#include "training/learners.h"
#include "training/potential/leapfrog.h"
#include "training/potential/potential_network.h"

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
constexpr double kMaxPotentialGradientNorm = 1;

std::vector<const PotentialEpisode*> episode_pointers(const std::vector<PotentialEpisode>& episodes) {
  std::vector<const PotentialEpisode*> pointers(episodes.size());
  std::ranges::transform(episodes, pointers.begin(), [](const PotentialEpisode& episode) { return &episode; });
  return pointers;
}

bool is_planar(const TrainingOptions& options) {
  const auto* potential = find_network<PotentialKind>(options.network);
  return potential != nullptr && potential->planar;
}

class PotentialLearner final : public Learner {
 public:
  PotentialLearner(std::span<const TrainingRecording> recordings, const TrainingOptions& options,
                   const PotentialDefaults& defaults)
      : network_(is_planar(options), hidden_units_option(options, defaults.hidden, kMaxPotentialUnits), options.seed),
        episodes_(cut_episodes(recordings)),
        seed_(options.seed),
        epochs_(options.epochs.value_or(defaults.epochs)),
        learning_rate_(options.learning_rate.value_or(defaults.learning_rate)) {}

  [[nodiscard]] int epochs() const override { return epochs_; }
  [[nodiscard]] std::string loss_name() const override { return "mean error in cm"; }

  double train(int epoch, const std::function<void(double fraction)>& on_progress) override {
    std::vector<const PotentialEpisode*> order = episode_pointers(episodes_.training);
    RandomStream random(run_key(seed_, static_cast<uint64_t>(epoch) + 1), 0);
    for (size_t k = order.size(); k > 1; --k) {
      std::swap(order[k - 1], order[static_cast<size_t>(random.uniform() * static_cast<double>(k))]);
    }
    return mean_loss(order, kPairsInStep, [&](const at::Tensor& loss, double fraction) {
      network_.parameters().step(loss, annealed_learning_rate(learning_rate_, (epoch + fraction) / epochs_),
                                 kMaxPotentialGradientNorm);
      on_progress(fraction);
    });
  }

  double validation_loss() override {
    const at::NoGradGuard no_gradients;
    return mean_loss(episode_pointers(episodes_.validation), kPairsInValidation, [](const at::Tensor&, double) {});
  }

  [[nodiscard]] Weights weights() const override { return network_.weights(); }
  [[nodiscard]] Tensors state() const override { return network_.state(); }
  void restore(const Weights& state) override { network_.restore(state); }

 private:
  // Returns the mean loss over the episodes. After each batch it calls after_batch(the batch's loss, the fraction
  // done).
  template <typename AfterBatch>
  double mean_loss(std::span<const PotentialEpisode* const> episodes, size_t pairs_in_batch,
                   const AfterBatch& after_batch) {
    double sum = 0;
    double scored = 0;
    for (size_t end = 0; end < episodes.size();) {
      const size_t first = end;
      for (size_t pairs = 0; pairs < pairs_in_batch && end < episodes.size();) pairs += episodes[end++]->pairs.size();
      const LeapfrogIntegrator batch(episodes.subspan(first, end - first), at::kFloat);
      const at::Tensor loss =
          kCentimetresInMetre * batch.mean_error([&](const at::Tensor& places) { return network_.gradients(places); });
      sum += batch.scored_count() * loss.item<double>();
      scored += batch.scored_count();
      after_batch(loss, static_cast<double>(end) / static_cast<double>(episodes.size()));
    }
    return sum / scored;
  }

  PotentialNetwork network_;
  EpisodeSplit episodes_;
  uint64_t seed_;
  int epochs_;
  double learning_rate_;
};

}  // namespace

std::unique_ptr<Learner> make_potential_learner(std::span<const TrainingRecording> recordings,
                                                const TrainingOptions& options) {
  return std::make_unique<PotentialLearner>(recordings, options, is_planar(options) ? kPlanarDefaults : kLineDefaults);
}

}  // namespace crowdcheck::training
