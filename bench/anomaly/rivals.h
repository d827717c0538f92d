// Ways to tell the unfamiliar from the familiar, and how well they do it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "training/classifier.h"

namespace crowdcheck::anomaly_study {

struct Rival {
  std::string name;
  std::function<std::vector<double>(const training::Examples&)> scores;  // Higher for the less familiar.
};

struct NamedExamples {
  std::string name;
  training::Examples examples;
};

// Trains a classifier. It scores by spectral discrepancy, or without `subspaces` by its highest softmax probability.
Rival trained_rival(std::string name, const training::Examples& examples, const training::ClassifierOptions& options);

// Prints a line for each rival. The familiar examples count as the positives.
void compare(const std::vector<Rival>& rivals, const NamedExamples& familiar, const NamedExamples& unfamiliar);

void study_fashion(const std::string& folder);
void study_tracks(const std::string& data);

}  // namespace crowdcheck::anomaly_study
