#include "models/inference/tracking/tracker.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "base/error.h"
#include "base/state_time.h"
#include "models/inference/tracking/assignment.h"
#include "models/inference/tracking/kalman_filter.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {
namespace {

// NaN is outside every range.
void require_tracker_value(std::string_view name, double value, NumberRange range) {
  if (value >= range.least && value <= range.most) return;
  throw Error(fmt::format("{} must be between {} and {}, not {}", name, range.least, range.most, value));
}

void validate_detections(std::span<const Detection> detections) {
  std::set<std::pair<int, std::string_view>> ids;
  for (const Detection& detection : detections) {
    const Vec2 velocity = detection.velocity.value_or(Vec2{});
    for (const double value : {detection.position.x, detection.position.y})
      require_tracker_value("a position", value, kCoordinateRange);
    for (const double value : {velocity.x, velocity.y}) require_tracker_value("a velocity", value, kVelocityRange);
    if (!detection.id.empty() && !ids.emplace(detection.sensor, detection.id).second) {
      throw Error(fmt::format("id '{}' is given twice at one time", detection.id));
    }
  }
}

// Points sorted into strips a metre high, and by x within each, so that those near a place are found by bisection.
class DetectionStrips {
 public:
  DetectionStrips(std::span<const Detection> detections, std::span<const size_t> chosen) {
    for (size_t rank = 0; rank < chosen.size(); ++rank) {
      const Vec2 at = detections[chosen[rank]].position;
      entries_.push_back({{std::floor(at.y), at.x}, rank});
    }
    std::ranges::sort(entries_);
  }

  // Calls `visit` with the rank in `chosen` of everything within `radius`, and of some more.
  template <typename Visit>
  void near(Vec2 centre, double radius, Visit visit) const {
    const double left = centre.x - radius;
    const auto first_from = [&](double strip) {
      return std::ranges::lower_bound(entries_, StripAndX(strip, left), {}, &KeyedRank::first);
    };
    auto entry = first_from(std::floor(centre.y - radius));
    while (entry != entries_.end() && entry->first.first <= centre.y + radius) {
      const auto [strip, x] = entry->first;
      if (x >= left && x <= centre.x + radius) {
        visit((entry++)->second);
      } else {
        entry = first_from(x < left ? strip : strip + 1);
      }
    }
  }

 private:
  using StripAndX = std::pair<double, double>;
  using KeyedRank = std::pair<StripAndX, size_t>;
  std::vector<KeyedRank> entries_;
};

}  // namespace

Tracker::Tracker(const TrackerOptions& options) : options_(options) {
  require_tracker_value("the noise in metres", options.noise, {0.001, 10});
  require_tracker_value("the agility", options.agility, {0.001, 100});
  require_tracker_value("the cost of a newcomer", options.newcomer_cost, {-100, 100});
  require_tracker_value("the cost of absence", options.absence_cost, {0, 100});
  require_tracker_value("the longest gap in seconds", options.max_gap_seconds, {0.001, 3600});
  require_tracker_value("the noise of velocities", options.velocity_noise, {0.001, 100});
  require_tracker_value("the offset between sensors in metres", options.sensor_offset, {0, 10});
}

std::span<const PersonTrace> Tracker::update(double time, std::span<const Detection> detections) {
  require_tracker_value("the time", time, {-1e12, 1e12});
  if (time_ && time < *time_) throw Error(fmt::format("the time runs backwards, from {} s to {} s", *time_, time));
  validate_detections(detections);
  advance_to(time);

  // Each sensor has an assignment of its own, in which it can confirm the traces that an earlier one has started.
  std::vector<std::pair<int, size_t>> by_sensor;
  for (size_t index = 0; index < detections.size(); ++index) by_sensor.emplace_back(detections[index].sensor, index);
  std::ranges::sort(by_sensor);
  matches_.assign(detections.size(), 0);
  for (auto next = by_sensor.begin(); next != by_sensor.end();) {
    std::vector<size_t> unmatched;
    for (const int sensor = next->first; next != by_sensor.end() && next->first == sensor; ++next)
      unmatched.push_back(next->second);
    std::vector<bool> taken(traces_.size());
    match_by_id(detections, unmatched, taken);
    match_by_motion(detections, unmatched, taken);
  }
  return traces_;
}

void Tracker::advance_to(double time) {
  const double seconds = elapsed_seconds(time_.value_or(time), time);
  time_ = time;
  constexpr double kRoundingSeconds = 1e-5;
  std::erase_if(traces_, [&](const PersonTrace& trace) {
    return trace.unseen_seconds + seconds > options_.max_gap_seconds + kRoundingSeconds;
  });
  for (PersonTrace& trace : traces_) {
    predict_trace(trace, seconds, options_);
    trace.age_seconds += seconds;
    trace.unseen_seconds += seconds;
  }
}

// Removes from `unmatched` the detections whose id has a trace.
void Tracker::match_by_id(std::span<const Detection> detections, std::vector<size_t>& unmatched,
                          std::vector<bool>& taken) {
  std::unordered_map<std::string, size_t> by_id;
  for (size_t index = 0; index < traces_.size(); ++index) {
    if (!traces_[index].id.empty()) by_id.emplace(traces_[index].id, index);
  }
  std::erase_if(unmatched, [&](size_t index) {
    const auto found = by_id.find(detections[index].id);
    if (found == by_id.end()) return false;
    matches_[index] = found->second;
    taken[found->second] = true;
    correct_trace(traces_[found->second], detections[index], options_);
    return true;
  });
}

void Tracker::match_by_motion(std::span<const Detection> detections, std::span<const size_t> unmatched,
                              const std::vector<bool>& taken) {
  if (unmatched.empty()) return;
  const int sensor = detections[unmatched.front()].sensor;
  const DetectionStrips strips(detections, unmatched);
  std::vector<std::vector<AssignmentEdge>> edges(unmatched.size());
  for (size_t index = 0; index < traces_.size(); ++index) {
    if (taken[index]) continue;
    const PersonTrace& trace = traces_[index];
    strips.near(trace.position, gate_radius(trace, sensor, options_), [&](size_t rank) {
      const std::optional<double> cost = matching_cost(trace, detections[unmatched[rank]], options_);
      if (cost) edges[rank].push_back({index, *cost});
    });
  }
  const std::vector<std::optional<size_t>> chosen = min_cost_assignment(edges, traces_.size());
  for (size_t rank = 0; rank < unmatched.size(); ++rank) {
    const size_t index = matches_[unmatched[rank]] = chosen[rank].value_or(traces_.size());
    if (index == traces_.size()) traces_.emplace_back().number = ++last_number_;
    correct_trace(traces_[index], detections[unmatched[rank]], options_);
  }
}

}  // namespace crowdcheck
