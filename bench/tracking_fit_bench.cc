// Fits the tracker's options to the four labelled scenes, and scores each scene with the options fitted to the other
// three. The results are in the counters; the times mean nothing.

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <set>

#include "base/random.h"
#include "io/files/files.h"
#include "io/tracks/track_file.h"
#include "models/inference/tracking/tracker.h"
#include "models/recordings/observed_people.h"
#include "simulator/laws/chosen_law.h"
#include "simulator/laws/table.h"

namespace crowdcheck {
namespace {

constexpr std::array kTrackedScenes = {"biwi/eth", "biwi/hotel", "ucy/zara01", "ucy/students03"};

// The list is empty if the recordings are absent.
const std::vector<Tracks>& tracked_scenes() {
  static const std::vector<Tracks> kScenes = [] {
    const char* given = std::getenv("CROWDCHECK_DATA");
    const auto data = std::filesystem::path(CROWDCHECK_SOURCE) / (given != nullptr ? given : "../shared/data");
    std::vector<Tracks> scenes;
    if (!std::filesystem::is_directory(data)) return scenes;
    Warnings warnings;
    for (const char* name : kTrackedScenes)
      scenes.push_back(io::read_tracks(io::read_source((data / name / "obsmat.txt").string()), {}, warnings));
    return scenes;
  }();
  return kScenes;
}

// The IDF1 score: the fraction of detections that are on the right track, when people and tracks are paired one to one,
// the largest overlap first.
double idf1_of(const std::map<std::pair<int, uint64_t>, int>& overlaps) {
  std::vector<std::pair<std::pair<int, uint64_t>, int>> sorted(overlaps.begin(), overlaps.end());
  std::ranges::stable_sort(sorted, std::greater(), [](const auto& entry) { return entry.second; });
  std::set<int> people;
  std::set<uint64_t> traces;
  double right = 0;
  double all = 0;
  for (const auto& [pair, count] : sorted) {
    all += count;
    if (people.contains(pair.first) || traces.contains(pair.second)) continue;
    people.insert(pair.first);
    traces.insert(pair.second);
    right += count;
  }
  return right / all;
}

// Tracks a scene and returns the IDF1 score. Seed 0 leaves the positions exact. Any other seed adds 5 cm of noise on
// each axis, and drops a tenth of the detections.
double tracking_score(const Tracks& truth, const TrackerOptions& options, uint64_t seed) {
  RandomStream random(run_key(seed, 0), 0);
  Tracker tracker(options);
  std::map<std::pair<int, uint64_t>, int> overlaps;
  for (const Frame& frame : truth.frames) {
    // The order must not give away who is who.
    std::map<std::pair<double, int>, Vec2> shuffled;
    for (const PersonSighting& sighting : frame.sightings) {
      const Vec2 at = sighting.position + (seed == 0 ? 0 : 0.05) * random.normal2();
      if (seed == 0 || random.uniform() >= 0.1) shuffled[{random.uniform(), sighting.person}] = at;
    }
    std::vector<Detection> detections;
    detections.reserve(shuffled.size());
    for (const auto& [key, at] : shuffled) detections.push_back({at});
    const auto traces = tracker.update(frame.time, detections);
    auto match = tracker.matches().begin();
    for (const auto& [key, at] : shuffled) ++overlaps[{key.second, traces[*match++].number}];
  }
  return idf1_of(overlaps);
}

struct TrackerAxis {
  const char* name;
  double TrackerOptions::*value;
  std::array<double, 5> grid_values;
};

constexpr auto kTrackerAxes = std::to_array<TrackerAxis>({
    {"noise", &TrackerOptions::noise, {0.02, 0.035, 0.05, 0.07, 0.1}},
    {"agility", &TrackerOptions::agility, {0.1, 0.15, 0.2, 0.3, 0.45}},
    {"newcomer_cost", &TrackerOptions::newcomer_cost, {3, 4.5, 6, 8, 10}},
    {"absence_cost", &TrackerOptions::absence_cost, {0.5, 1, 2, 3, 4}},
    {"max_gap", &TrackerOptions::max_gap_seconds, {1.2, 1.6, 2, 2.4, 3.2}},
});

// Fits the options by coordinate search. It starts from the middle of each grid and not from the defaults, since those
// were fitted to every scene.
TrackerOptions fit_tracker(size_t left_out) {
  const auto total_score = [&](const TrackerOptions& options) {
    double sum = 0;
    for (size_t scene = 0; scene < kTrackedScenes.size(); ++scene) {
      if (scene == left_out) continue;
      for (const uint64_t seed : {0, 1, 2}) sum += tracking_score(tracked_scenes()[scene], options, seed);
    }
    return sum;
  };
  TrackerOptions best;
  for (const TrackerAxis& axis : kTrackerAxes) best.*axis.value = axis.grid_values[2];
  double best_score = total_score(best);
  for (size_t turn = 0; turn < 2 * kTrackerAxes.size(); ++turn) {
    const TrackerAxis& axis = kTrackerAxes[turn % kTrackerAxes.size()];
    for (const double step : axis.grid_values) {
      if (best.*axis.value == step) continue;
      TrackerOptions tried = best;
      tried.*axis.value = step;
      if (const double value = total_score(tried); value > best_score)
        std::tie(best, best_score) = std::pair(tried, value);
    }
  }
  return best;
}

// The argument is the index of the scene that is left out. One past the last fits to all four, which gives the
// defaults.
void tracking_fit(benchmark::State& state) {
  if (tracked_scenes().empty()) return state.SkipWithError("the recordings are absent");
  const auto left_out = static_cast<size_t>(state.range(0));
  TrackerOptions options;
  for ([[maybe_unused]] auto iteration : state) options = fit_tracker(left_out);
  std::string label = left_out < kTrackedScenes.size() ? kTrackedScenes[left_out] : "all";
  for (const TrackerAxis& axis : kTrackerAxes) label += fmt::format(" {}={}", axis.name, options.*axis.value);
  state.SetLabel(label);
  if (left_out == kTrackedScenes.size()) return;
  const Tracks& scene = tracked_scenes()[left_out];
  state.counters["clean"] = tracking_score(scene, options, 0);
  for (const uint64_t seed : {11, 12, 13, 14, 15})
    state.counters["noisy"].value += tracking_score(scene, options, seed) / 5;
}
BENCHMARK(tracking_fit)->DenseRange(0, kTrackedScenes.size())->Iterations(1)->Unit(benchmark::kSecond);

// The people who are in a frame and in the frames on either side of it, each with their next position.
std::vector<std::pair<Agent, Vec2>> steps_from(const Tracks& tracks, size_t frame) {
  std::vector<std::pair<Agent, Vec2>> steps;
  const std::vector<PersonSighting>& before = tracks.frames[frame - 1].sightings;
  const std::vector<PersonSighting>& after = tracks.frames[frame + 1].sightings;
  for (const PersonSighting& now : tracks.frames[frame].sightings) {
    const auto next = std::ranges::find(after, now.person, &PersonSighting::person);
    if (next == after.end() || std::ranges::count(before, now.person, &PersonSighting::person) == 0) continue;
    const Vec2 velocity = velocity_from_past(tracks, frame, now.person);
    steps.emplace_back(Agent{now.position, velocity, unit(velocity)}, next->position);
  }
  return steps;
}

// The mean error, in centimetres, of predicting one frame ahead: along a straight line, or with the acceleration of a
// force law if that is not null.
double projection_error(const Tracks& tracks, const ForceLaw* law) {
  ModelParameters parameters;
  if (law != nullptr) parameters.law = law;
  double sum = 0;
  double count = 0;
  for (size_t frame = 1; frame + 1 < tracks.frames.size(); ++frame) {
    const auto steps = steps_from(tracks, frame);
    for (const auto& [self, next] : steps) {
      Vec2 push;
      for (const auto& other : steps) {
        if (law != nullptr && &other.first != &self) push += law_acceleration(parameters, self, other.first);
      }
      sum += norm(self.at + tracks.interval * (self.velocity + tracks.interval / 2 * push) - next);
      ++count;
    }
  }
  return 100 * sum / count;
}

void tracking_projection(benchmark::State& state) {
  if (tracked_scenes().empty()) return state.SkipWithError("the recordings are absent");
  const auto scene = static_cast<size_t>(state.range(0));
  state.SetLabel(kTrackedScenes[scene]);
  for ([[maybe_unused]] auto iteration : state) {
    state.counters["straight"] = projection_error(tracked_scenes()[scene], nullptr);
    for (const ForceLaw* law : {&helbing_law(), &moussaid_law(), &elliptical_law()})
      state.counters[std::string(law->name)] = projection_error(tracked_scenes()[scene], law);
  }
}
BENCHMARK(tracking_projection)->DenseRange(0, kTrackedScenes.size() - 1)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace crowdcheck
