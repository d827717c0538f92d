// Methods that score how unfamiliar an example is, and a comparison of how well they separate familiar examples from
// unfamiliar ones.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "training/detector/classifier.h"

namespace crowdcheck::anomaly_study {

struct AnomalyScorer {
  std::string name;
  std::function<std::vector<double>(const training::LabelledExamples&)> scores;  // A higher score means less familiar.
};

struct NamedExamples {
  std::string name;
  training::LabelledExamples examples;
};

// Trains a classifier. It scores by spectral discrepancy, or without `subspaces` by its highest softmax probability.
AnomalyScorer trained_scorer(std::string name, const training::LabelledExamples& examples,
                             const training::ClassifierOptions& options);

// Prints a line of ROC statistics for each scorer. The familiar examples count as the positives.
void compare_scorers(const std::vector<AnomalyScorer>& scorers, const NamedExamples& familiar,
                     const NamedExamples& unfamiliar);

void study_fashion(const std::string& folder);
void study_tracks(const std::string& data);

}  // namespace crowdcheck::anomaly_study
