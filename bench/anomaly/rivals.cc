#include "bench/anomaly/rivals.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/sensing/spectral.h"

namespace crowdcheck::anomaly_study {
namespace {

struct Separation {
  double auroc = 0;
  double fpr_at_95 = 1;
  double detection_error = 0.5;  // This takes familiar and unfamiliar examples as equally likely.
};

// Walks the ROC curve: whatever scores at most the threshold is accepted as familiar.
Separation separation_of(std::vector<double> familiar, std::vector<double> unfamiliar) {
  std::vector<double> thresholds = familiar;
  thresholds.insert(thresholds.end(), unfamiliar.begin(), unfamiliar.end());
  for (std::vector<double>* scores : {&familiar, &unfamiliar, &thresholds}) std::ranges::sort(*scores);
  const auto accepted = [](const std::vector<double>& scores, double threshold) {
    return static_cast<double>(std::ranges::upper_bound(scores, threshold) - scores.begin()) /
           static_cast<double>(scores.size());
  };
  Separation result;
  double last_tpr = 0;
  double last_fpr = 0;
  for (const double threshold : thresholds) {
    const double tpr = accepted(familiar, threshold);
    const double fpr = accepted(unfamiliar, threshold);
    result.auroc += (fpr - last_fpr) * (tpr + last_tpr) / 2;
    if (tpr >= 0.95) result.fpr_at_95 = std::min(result.fpr_at_95, fpr);
    result.detection_error = std::min(result.detection_error, (1 - tpr + fpr) / 2);
    last_tpr = tpr;
    last_fpr = fpr;
  }
  return result;
}

}  // namespace

Rival trained_rival(std::string name, const training::Examples& examples, const training::ClassifierOptions& options) {
  const std::shared_ptr<training::Classifier> classifier = training::make_classifier(examples, options);
  for (int epoch = 0; epoch < options.epochs; ++epoch) classifier->train(epoch, [](double) {});
  if (!options.subspaces) {
    return {std::move(name), [classifier](const training::Examples& asked) {
              std::vector<double> scores(asked.size());
              std::ranges::transform(classifier->confidence(asked), scores.begin(), std::negate());
              return scores;
            }};
  }
  return {std::move(name), [weights = classifier->weights(), options](const training::Examples& asked) {
            const sensing::SpectralNetwork network(weights, static_cast<int>(asked.width), options.classes);
            std::vector<double> scores(asked.size());
            for (size_t k = 0; k < scores.size(); ++k) scores[k] = network.discrepancy(asked.row(k)).angle;
            return scores;
          }};
}

void compare(const std::vector<Rival>& rivals, const NamedExamples& familiar, const NamedExamples& unfamiliar) {
  fmt::print("\n{} ({}) against {} ({})\n{:32} AUROC  FPR at 95% TPR  detection error\n", unfamiliar.name,
             unfamiliar.examples.size(), familiar.name, familiar.examples.size(), "");
  for (const Rival& rival : rivals) {
    const Separation result = separation_of(rival.scores(familiar.examples), rival.scores(unfamiliar.examples));
    fmt::print("{:32} {:.3f}  {:14.3f}  {:15.3f}\n", rival.name, result.auroc, result.fpr_at_95,
               result.detection_error);
  }
}

}  // namespace crowdcheck::anomaly_study
