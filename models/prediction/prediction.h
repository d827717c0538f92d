// What `predict` gives: independent runs, a few modes for each person, and maps of where people will be.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "models/prediction/futures.h"

namespace crowdcheck {

struct PredictionOptions {
  FutureRequest request;
  std::optional<int> threads;
  std::function<void(double fraction)> on_progress;  // On one thread at a time. It may throw, to end the work.
};

struct PredictedPath {
  std::string id;
  size_t first_time = 0;  // Someone who arrives later or leaves has points only for the times at which they are there.
  std::vector<Vec2> points;
  std::optional<double> weight;  // Of a mode.
};

// One run, or everyone's mode of one rank.
using PredictedSample = std::vector<PredictedPath>;

// Throws Error if the positions of so many people would not fit in memory.
void require_room_for(const FutureRequest& request, double people);

// Calls job(part) for consecutive parts of the request's runs, at most `runs` in each, on several threads.
void for_each_part(const PredictionOptions& options, size_t runs, const std::function<void(const FutureRequest&)>& job);

// The request's runs, with everyone in them. Between two states, someone is there if both have them.
std::vector<PredictedSample> predict_samples(const CrowdModel& model, const Scene& scene,
                                             const PredictionOptions& options);

// `count` modes for each of Scene::people, the likeliest first. Someone who has left stays where they were last.
std::vector<PredictedSample> predict_modes(const CrowdModel& model, const Scene& scene, size_t count,
                                           const PredictionOptions& options);

}  // namespace crowdcheck
