#include "models/sensing/anomaly/familiarity.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace crowdcheck::sensing {

void Familiarity::add(const AnomalyDetector& detector, const std::string& id, const TrackWindow& window) {
  ++scored;
  if (detector.score(window).anomaly > kDefaultAnomalyThreshold) flagged.push_back(id);
}

bool Familiarity::is_unfamiliar() const {
  constexpr double kFalseWarningRate = 0.05;
  constexpr double kOdds = (1 - kDefaultAnomalyThreshold) / kDefaultAnomalyThreshold;
  // This sums the binomial chance of fewer alarms. It uses logarithms, since the first terms underflow in a large
  // crowd.
  double log_term = static_cast<double>(scored) * std::log(kDefaultAnomalyThreshold);
  double fewer = 0;
  for (size_t k = 0; k < flagged.size(); ++k) {
    fewer += std::exp(log_term);
    log_term += std::log(kOdds * static_cast<double>(scored - k) / static_cast<double>(k + 1));
  }
  return 1 - fewer < kFalseWarningRate;
}

void warn_if_unfamiliar(const Scene& scene, Warnings& warnings) {
  constexpr size_t kMaxNamed = 5;
  const AnomalyDetector detector(scene.detector);
  Familiarity familiarity;
  for (const Person& person : scene.people) {
    TrackWindow window;
    if (person.paces.size() < window.size()) continue;
    std::copy_n(person.paces.begin(), window.size(), window.begin());
    familiarity.add(detector, person.name, window);
  }
  if (familiarity.scored == 0) {
    warnings.push_back(fmt::format(
        "nobody has been observed for {:.1f} s, so whether the scene is familiar cannot be told", kWindowSeconds));
  } else if (familiarity.is_unfamiliar()) {
    const size_t named = std::min(familiarity.flagged.size(), kMaxNamed);
    warnings.push_back(fmt::format(
        "the scene is unfamiliar: {} of {} observed people ({}{}) move unlike those that {} learned from, so "
        "forecasts may not hold",
        familiarity.flagged.size(), familiarity.scored, fmt::join(std::span(familiarity.flagged).first(named), ", "),
        named < familiarity.flagged.size() ? ", ..." : "", detector.weights().name));
  }
}

Familiarity FamiliarityMonitor::update(double time, std::span<const PersonTrace> traces, bool restart) {
  // The tracker's prediction stands in for a missed detection, but not for a longer absence.
  constexpr double kBridgedSeconds = 0.5;
  std::vector<Frame>& frames = recent_.frames;
  if (restart || (!frames.empty() && time < frames.back().time)) frames.clear();
  if (!frames.empty() && time == frames.back().time) frames.pop_back();
  while (frames.size() > 1 && frames[1].time <= time - kWindowSeconds) frames.erase(frames.begin());
  recent_.interval = frames.empty() ? 0 : time - frames.back().time;
  frames.push_back({time, {}});
  for (const PersonTrace& trace : traces) {
    if (trace.unseen_seconds <= kBridgedSeconds)
      frames.back().sightings.push_back({static_cast<int>(trace.number), trace.position, {}});
  }
  Familiarity familiarity;
  for (const PersonTrace& trace : traces) {
    if (trace.unseen_seconds > 0) continue;
    if (const std::optional<TrackWindow> window = track_window_at(recent_, static_cast<int>(trace.number), time)) {
      familiarity.add(detector_, trace.id.empty() ? fmt::format("#{}", trace.number) : trace.id, *window);
    }
  }
  return familiarity;
}

}  // namespace crowdcheck::sensing
