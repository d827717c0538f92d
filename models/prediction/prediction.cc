#include "models/prediction/prediction.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <unordered_map>

#include "models/prediction/parallel_jobs.h"
#include "models/prediction/trajectory_modes.h"

namespace crowdcheck {
namespace {

// Builds one run's trajectories from its states, which it must be given in order.
class SampleBuilder {
 public:
  SampleBuilder(const TrajectoryRequest& request, double step) : request_(request), step_(step) {}

  void add_state(std::span<const PersonState> people) {
    for (; time_ < request_.times && state_for_time(request_, time_, step_).state == state_; ++time_) {
      for (const PersonState& person : people)
        add_point(person, state_for_time(request_, time_, step_).fraction_before);
    }
    ++state_;
    if (time_ == request_.times || state_for_time(request_, time_, step_).state > state_) return;
    previous_positions_.clear();
    for (const PersonState& person : people) previous_positions_[person.id] = {person.x, person.y};
  }

  PredictedSample take() { return std::move(sample_); }

 private:
  void add_point(const PersonState& person, double fraction_before) {
    Vec2 at = {person.x, person.y};
    if (fraction_before > 0) {
      const auto before = previous_positions_.find(person.id);
      if (before == previous_positions_.end()) return;
      at += fraction_before * (before->second - at);
    }
    const auto [place, is_new] = indices_.try_emplace(person.id, sample_.size());
    if (is_new) sample_.push_back({person.id, time_, {}, std::nullopt});
    sample_[place->second].points.push_back(at);
  }

  TrajectoryRequest request_;
  double step_;
  int64_t state_ = 0;
  size_t time_ = 0;
  std::unordered_map<std::string, Vec2> previous_positions_;
  std::unordered_map<std::string, size_t> indices_;  // Each id's index in `sample_`.
  PredictedSample sample_;
};

}  // namespace

void require_memory_for(const TrajectoryRequest& request, double people) {
  constexpr double kMaxPositions = 1e8;
  if (people * static_cast<double>(request.runs) * static_cast<double>(request.times) <= kMaxPositions) return;
  throw Error(fmt::format("{} runs of {:.0f} people at {} times are over {:.0f} positions; ask for fewer runs or times",
                          request.runs, people, request.times, kMaxPositions));
}

void for_each_run_chunk(const PredictionOptions& options, size_t runs,
                        const std::function<void(const TrajectoryRequest&)>& job) {
  const size_t chunks = (options.request.runs + runs - 1) / runs;
  std::mutex mutex;
  double done = 0;
  for_each_job(chunks, options.threads, [&](size_t index) {
    TrajectoryRequest chunk = options.request;
    chunk.first_run += index * runs;
    chunk.runs = std::min(runs, chunk.runs - index * runs);
    job(chunk);
    const std::scoped_lock lock(mutex);
    if (options.on_progress) options.on_progress(++done / static_cast<double>(chunks));
  });
}

std::vector<PredictedSample> predict_samples(const CrowdModel& model, const Scene& scene,
                                             const PredictionOptions& options) {
  const TrajectoryRequest& request = options.request;
  const double seconds = static_cast<double>(request.times) * request.interval_seconds;
  auto people = static_cast<double>(scene.people.size());
  for (const Crowd& crowd : scene.crowds) people += crowd.count + crowd.rate * std::min(seconds, crowd.until);
  require_memory_for(request, people);

  std::vector<PredictedSample> samples(request.runs);
  for_each_run_chunk(options, 1, [&](const TrajectoryRequest& chunk) {
    SampleBuilder builder(chunk, model.step());
    model.replay(chunk.seed, chunk.first_run, state_for_time(chunk, chunk.times - 1, model.step()).state,
                 [&](double /*time*/, std::span<const PersonState> present) { builder.add_state(present); });
    samples[chunk.first_run - request.first_run] = builder.take();
  });
  return samples;
}

std::vector<PredictedSample> predict_modes(const CrowdModel& model, const Scene& scene, size_t count,
                                           const PredictionOptions& options) {
  const TrajectoryRequest& request = options.request;
  const size_t people = scene.people.size();
  require_memory_for(request, static_cast<double>(people));
  std::vector<std::vector<Vec2>> trajectories(people, std::vector<Vec2>(request.runs * request.times));
  for_each_run_chunk(options, 2 * kLanes, [&](const TrajectoryRequest& chunk) {
    const TrajectorySamples sampled(model, scene, chunk);
    for (size_t person = 0; person < people; ++person) {
      std::ranges::copy(sampled.trajectories(person),
                        &trajectories[person][(chunk.first_run - request.first_run) * chunk.times]);
    }
  });

  std::vector<PredictedSample> samples(count, PredictedSample(people));
  for_each_job(people, options.threads, [&](size_t person) {
    const RandomStream random(run_key(~request.seed, request.first_run), static_cast<uint32_t>(person));
    std::vector<TrajectoryMode> modes = cluster_trajectories(trajectories[person], request.times, count, random);
    for (size_t rank = 0; rank < count; ++rank) {
      samples[rank][person] = {scene.people[person].name, 0, std::move(modes[rank].trajectory), modes[rank].weight};
    }
  });
  return samples;
}

}  // namespace crowdcheck
