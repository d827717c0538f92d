// Methods that score how unfamiliar an example is, and a comparison of how well they separate familiar examples from
// unfamiliar ones.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "training/classifier.h"

namespace crowdcheck::anomaly_study {

struct Rival {
  std::string name;
  std::function<std::vector<double>(const training::Examples&)> scores;  // A higher score means less familiar.
};

struct NamedExamples {
  std::string name;
  training::Examples examples;
};

// Trains a classifier. It scores by spectral discrepancy, or without `subspaces` by its highest softmax probability.
Rival trained_rival(std::string name, const training::Examples& examples, const training::ClassifierOptions& options);

// Prints a line of ROC statistics for each scorer. The familiar examples count as the positives.
void compare(const std::vector<Rival>& rivals, const NamedExamples& familiar, const NamedExamples& unfamiliar);

void study_fashion(const std::string& folder);
void study_tracks(const std::string& data);

}  // namespace crowdcheck::anomaly_study
