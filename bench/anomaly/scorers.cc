#include "bench/anomaly/scorers.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/sensing/anomaly/spectral_discrepancy.h"

namespace crowdcheck::anomaly_study {
namespace {

struct RocSummary {
  double auroc = 0;
  double fpr_at_95 = 1;
  double detection_error = 0.5;  // This takes familiar and unfamiliar examples as equally likely.
};

// Walks the ROC curve: whatever scores at most the threshold is accepted as familiar.
RocSummary roc_summary(std::vector<double> familiar, std::vector<double> unfamiliar) {
  std::vector<double> thresholds = familiar;
  thresholds.insert(thresholds.end(), unfamiliar.begin(), unfamiliar.end());
  for (std::vector<double>* scores : {&familiar, &unfamiliar, &thresholds}) std::ranges::sort(*scores);
  const auto accepted = [](const std::vector<double>& scores, double threshold) {
    return static_cast<double>(std::ranges::upper_bound(scores, threshold) - scores.begin()) /
           static_cast<double>(scores.size());
  };
  RocSummary result;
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

AnomalyScorer trained_scorer(std::string name, const training::LabelledExamples& examples,
                             const training::ClassifierOptions& options) {
  const std::shared_ptr<training::TrainableClassifier> classifier = training::make_classifier(examples, options);
  for (int epoch = 0; epoch < options.epochs; ++epoch) classifier->train(epoch, [](double) {});
  if (!options.subspaces) {
    return {std::move(name), [classifier](const training::LabelledExamples& queried) {
              std::vector<double> scores(queried.size());
              std::ranges::transform(classifier->confidence(queried), scores.begin(), std::negate());
              return scores;
            }};
  }
  return {std::move(name), [weights = classifier->weights(), options](const training::LabelledExamples& queried) {
            const sensing::SpectralNetwork network(weights, static_cast<int>(queried.width), options.classes);
            std::vector<double> scores(queried.size());
            for (size_t k = 0; k < scores.size(); ++k) scores[k] = network.discrepancy(queried.row(k)).angle_radians;
            return scores;
          }};
}

void compare_scorers(const std::vector<AnomalyScorer>& scorers, const NamedExamples& familiar,
                     const NamedExamples& unfamiliar) {
  fmt::print("\n{} ({}) against {} ({})\n{:32} AUROC  FPR at 95% TPR  detection error\n", unfamiliar.name,
             unfamiliar.examples.size(), familiar.name, familiar.examples.size(), "");
  for (const AnomalyScorer& scorer : scorers) {
    const RocSummary result = roc_summary(scorer.scores(familiar.examples), scorer.scores(unfamiliar.examples));
    fmt::print("{:32} {:.3f}  {:14.3f}  {:15.3f}\n", scorer.name, result.auroc, result.fpr_at_95,
               result.detection_error);
  }
}

}  // namespace crowdcheck::anomaly_study
