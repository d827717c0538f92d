// The study on tracks: the detectors are trained on pedestrians of ETH and UCY, and cyclists and runners are
// unfamiliar.
#include <fmt/core.h>

#include <algorithm>
#include <complex>
#include <map>
#include <set>

#include "base/state_time.h"
#include "bench/anomaly/scorers.h"
#include "io/files/files.h"
#include "io/scene/scene_file.h"
#include "models/crowd_model.h"
#include "models/sensing/anomaly/familiarity.h"
#include "training/detector/track_examples.h"

namespace crowdcheck::anomaly_study {
namespace {

using sensing::TrackWindow;
using training::LabelledExamples;

constexpr double kDroneMetresPerPixel = 0.03948382;  // OpenTraj's estimate for deathCircle/video2.

Tracks read_recording(const std::string& path, const io::TrackOptions& options) {
  Warnings warnings;
  return io::read_tracks(io::read_source(path), options, warnings);
}

io::TrackOptions sampled_every_pace() {
  io::TrackOptions options;
  options.interval = kPaceSeconds;
  return options;
}

// Each person is tagged with their crowd.
Tracks simulated_square() {
  Warnings warnings;
  const auto model =
      make_model(io::load_scene(CROWDCHECK_SOURCE "/bench/anomaly/runners.yaml", {}, warnings), warnings);
  Tracks tracks;
  tracks.interval = model->step();
  std::map<std::string, int> numbers;
  model->replay(0, 0, last_state_at_or_before(300, model->step()),
                [&](double time, std::span<const PersonState> people) {
                  tracks.frames.push_back({time, {}});
                  for (const PersonState& person : people) {
                    const auto [entry, is_new] = numbers.try_emplace(person.id, static_cast<int>(numbers.size()));
                    if (is_new) tracks.people.push_back({person.id, "", "", {person.crowd}, {}});
                    tracks.frames.back().sightings.push_back({entry->second, {person.x, person.y}, {}});
                  }
                  std::ranges::sort(tracks.frames.back().sightings, {}, &PersonSighting::person);
                });
  return tracks;
}

// The track windows, at intervals of 0.4 s, of the people who have the tag, or of everyone if it is empty.
NamedExamples windows_of(std::string name, const Tracks& tracks, const std::string& tag = "") {
  NamedExamples named = {std::move(name), {sensing::kWindowInputs, {}, {}}};
  const auto stride = static_cast<size_t>(std::lround(kPaceSeconds / tracks.interval));
  for (size_t k = 0; k < tracks.frames.size(); k += stride) {
    for (const PersonSighting& one : tracks.frames[k].sightings) {
      if (!tag.empty() && std::ranges::count(tracks.people[static_cast<size_t>(one.person)].tags, tag) == 0) continue;
      if (const auto window = sensing::track_window_at(tracks, one.person, tracks.frames[k].time)) {
        named.examples.add(sensing::window_inputs(*window), one.person);
      }
    }
  }
  return named;
}

TrackWindow window_from_row(std::span<const float> row) {
  TrackWindow window;
  for (size_t k = 0; k < window.size(); ++k) window[k] = {row[2 * k], row[2 * k + 1]};
  return window;
}

AnomalyScorer window_scorer(std::string name, const std::function<double(const TrackWindow&)>& score) {
  return {std::move(name), [score](const LabelledExamples& queried) {
            std::vector<double> scores(queried.size());
            for (size_t k = 0; k < scores.size(); ++k) scores[k] = score(window_from_row(queried.row(k)));
            return scores;
          }};
}

// The windows whose mean speed is at least `least_speed`, with each velocity rotated and scaled by the complex number
// factor(k), where k counts back from the latest.
NamedExamples altered_windows(std::string name, const LabelledExamples& examples, double least_speed,
                              const std::function<std::complex<double>(int)>& factor) {
  NamedExamples named = {std::move(name), {examples.width, {}, {}}};
  for (size_t k = 0; k < examples.size(); ++k) {
    TrackWindow window = window_from_row(examples.row(k));
    if (sensing::mean_speed(window) < least_speed) continue;
    for (int ago = 0; Vec2 & pace : window) {
      const std::complex<double> changed = std::complex(pace.x, pace.y) * factor(ago++);
      pace = {changed.real(), changed.imag()};
    }
    named.examples.add(sensing::window_inputs(window), static_cast<int>(examples.labels[k]));
  }
  return named;
}

std::vector<AnomalyScorer> track_scorers(const LabelledExamples& examples) {
  const sensing::AnomalyDetector detector(nullptr);
  training::ClassifierOptions options = {.classes = sensing::kGaitNames.size()};
  std::vector<AnomalyScorer> scorers = {window_scorer(
      "built-in detector", [detector](const TrackWindow& window) { return detector.score(window).anomaly; })};
  for (options.seed = 1; options.seed <= 4; ++options.seed) {
    scorers.push_back(trained_scorer(fmt::format("the same, seed {}", options.seed), examples, options));
  }
  options.seed = 0;
  options.radial_units = false;
  scorers.push_back(trained_scorer("spectral discrepancy, rectified", examples, options));
  options.subspaces = false;
  scorers.push_back(trained_scorer("softmax, rectified", examples, options));
  options.radial_units = true;
  scorers.push_back(trained_scorer("softmax, radial", examples, options));
  scorers.push_back(window_scorer("mean speed", sensing::mean_speed));
  return scorers;
}

}  // namespace

void study_tracks(const std::string& data) {
  std::vector<TrainingRecording> recordings;
  for (const char* name : {"biwi/eth/obsmat", "biwi/hotel/obsmat", "eth-ucy/students001", "eth-ucy/students003",
                           "eth-ucy/uni_examples", "eth-ucy/crowds_zara02", "eth-ucy/crowds_zara03"}) {
    recordings.push_back({name, read_recording(fmt::format("{}/{}.txt", data, name), sampled_every_pace()), {}});
  }
  const std::vector<AnomalyScorer> scorers = track_scorers(training::track_examples(recordings).training);
  const NamedExamples familiar =
      windows_of("zara01", read_recording(data + "/eth-ucy/crowds_zara01.txt", sampled_every_pace()));
  io::TrackOptions pixels;
  pixels.scale = kDroneMetresPerPixel;
  const Tracks drone = read_recording(data + "/sdd/deathCircle/video2/annotations.txt", pixels);
  const Tracks square = simulated_square();
  const std::vector<NamedExamples> sets = {
      windows_of("cyclists", drone, "Biker"),
      windows_of("drone pedestrians", drone, "Pedestrian"),
      windows_of("simulated runners", square, "runners"),
      windows_of("simulated walkers", square, "walkers"),
      altered_windows("turning back", familiar.examples, 0.8, [](int ago) { return ago < 3 ? -1.0 : 1.0; }),
      altered_windows("zigzag", familiar.examples, 0.8,
                      [](int ago) { return std::polar(1.0, ago % 2 == 0 ? 0.9 : -0.9); })};
  for (const NamedExamples& set : sets) compare_scorers(scorers, familiar, set);
  compare_scorers(scorers, sets[1], sets[0]);

  const auto print_flagged = [&](const NamedExamples& set) {
    const auto flagged = std::ranges::count_if(scorers.front().scores(set.examples),
                                               [](double score) { return score > sensing::kDefaultAnomalyThreshold; });
    const auto slow =
        std::ranges::count_if(scorers.back().scores(set.examples), [](double speed) { return speed < 2; });
    const std::set<int64_t> people(set.examples.labels.begin(), set.examples.labels.end());
    fmt::print("{:20} {:4} people, {:5} windows, {:5} flagged, {:5} below 2 m/s\n", set.name, people.size(),
               set.examples.size(), flagged, slow);
  };
  fmt::print("\n");
  print_flagged(familiar);
  std::ranges::for_each(sets, print_flagged);
}

}  // namespace crowdcheck::anomaly_study
