#include "models/prediction/prediction.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <unordered_map>

#include "models/prediction/modes.h"
#include "models/prediction/parallel.h"

namespace crowdcheck {
namespace {

// Builds one run's trajectories from its states, which it must be given in order.
class SampleGatherer {
 public:
  SampleGatherer(const FutureRequest& request, double step) : request_(request), step_(step) {}

  void see(std::span<const PersonState> people) {
    for (; time_ < request_.times && due_state(request_, time_, step_).state == state_; ++time_) {
      for (const PersonState& person : people) note(person, due_state(request_, time_, step_).early);
    }
    ++state_;
    if (time_ == request_.times || due_state(request_, time_, step_).state > state_) return;
    before_.clear();
    for (const PersonState& person : people) before_[person.id] = {person.x, person.y};
  }

  PredictedSample take() { return std::move(sample_); }

 private:
  void note(const PersonState& person, double early) {
    Vec2 at = {person.x, person.y};
    if (early > 0) {
      const auto before = before_.find(person.id);
      if (before == before_.end()) return;
      at += early * (before->second - at);
    }
    const auto [place, is_new] = places_.try_emplace(person.id, sample_.size());
    if (is_new) sample_.push_back({person.id, time_, {}, std::nullopt});
    sample_[place->second].points.push_back(at);
  }

  FutureRequest request_;
  double step_;
  int64_t state_ = 0;
  size_t time_ = 0;
  std::unordered_map<std::string, Vec2> before_;
  std::unordered_map<std::string, size_t> places_;  // Each id's index in `sample_`.
  PredictedSample sample_;
};

}  // namespace

void require_room_for(const FutureRequest& request, double people) {
  constexpr double kMostPositions = 1e8;
  if (people * static_cast<double>(request.runs) * static_cast<double>(request.times) <= kMostPositions) return;
  throw Error(fmt::format("{} runs of {:.0f} people at {} times are over {:.0f} positions; ask for fewer runs or times",
                          request.runs, people, request.times, kMostPositions));
}

void for_each_part(const PredictionOptions& options, size_t runs,
                   const std::function<void(const FutureRequest&)>& job) {
  const size_t parts = (options.request.runs + runs - 1) / runs;
  std::mutex mutex;
  double done = 0;
  for_each_job(parts, options.threads, [&](size_t index) {
    FutureRequest part = options.request;
    part.first_run += index * runs;
    part.runs = std::min(runs, part.runs - index * runs);
    job(part);
    const std::scoped_lock lock(mutex);
    if (options.on_progress) options.on_progress(++done / static_cast<double>(parts));
  });
}

std::vector<PredictedSample> predict_samples(const CrowdModel& model, const Scene& scene,
                                             const PredictionOptions& options) {
  const FutureRequest& request = options.request;
  const double seconds = static_cast<double>(request.times) * request.every;
  auto people = static_cast<double>(scene.people.size());
  for (const Crowd& crowd : scene.crowds) people += crowd.count + crowd.rate * std::min(seconds, crowd.until);
  require_room_for(request, people);

  std::vector<PredictedSample> samples(request.runs);
  for_each_part(options, 1, [&](const FutureRequest& part) {
    SampleGatherer gatherer(part, model.step());
    model.replay(part.seed, part.first_run, due_state(part, part.times - 1, model.step()).state,
                 [&](double /*time*/, std::span<const PersonState> present) { gatherer.see(present); });
    samples[part.first_run - request.first_run] = gatherer.take();
  });
  return samples;
}

std::vector<PredictedSample> predict_modes(const CrowdModel& model, const Scene& scene, size_t count,
                                           const PredictionOptions& options) {
  const FutureRequest& request = options.request;
  const size_t people = scene.people.size();
  require_room_for(request, static_cast<double>(people));
  std::vector<std::vector<Vec2>> paths(people, std::vector<Vec2>(request.runs * request.times));
  for_each_part(options, 2 * kLanes, [&](const FutureRequest& part) {
    const Futures futures(model, scene, part);
    for (size_t person = 0; person < people; ++person) {
      std::ranges::copy(futures.paths(person), &paths[person][(part.first_run - request.first_run) * part.times]);
    }
  });

  std::vector<PredictedSample> samples(count, PredictedSample(people));
  for_each_job(people, options.threads, [&](size_t person) {
    const RandomStream random(run_key(~request.seed, request.first_run), static_cast<uint32_t>(person));
    std::vector<PathMode> modes = condense_paths(paths[person], request.times, count, random);
    for (size_t rank = 0; rank < count; ++rank) {
      samples[rank][person] = {scene.people[person].name, 0, std::move(modes[rank].path), modes[rank].weight};
    }
  });
  return samples;
}

}  // namespace crowdcheck
