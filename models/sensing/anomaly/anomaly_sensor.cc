// The sensor behind anomaly(p). It keeps the recent positions in each lane, and applies the detector to them.
#include <algorithm>
#include <deque>
#include <limits>

#include "models/sensing/anomaly/anomaly_detector.h"
#include "models/sensing/sensors.h"

namespace crowdcheck::sensing {
namespace {

struct PersonPosition {
  Floats2 position;
  int slot = 0;
  LaneMask present = 0;
};

struct PositionFrame {
  double time = 0;
  std::vector<PersonPosition> people;  // By ascending slot.

  [[nodiscard]] std::optional<Vec2> position(int slot, size_t lane) const {
    const auto found = std::ranges::lower_bound(people, slot, {}, &PersonPosition::slot);
    if (found == people.end() || found->slot != slot || !has_lane(found->present, lane)) return std::nullopt;
    return found->position.get(lane);
  }
};

class TrackWindowSensor final : public AnomalySensor {
 public:
  TrackWindowSensor(const AnomalyDetector& detector, const SensorContext& context)
      : detector_(detector), context_(context) {}

  void update(const CrowdState& crowd, double time, LaneMask lanes) override {
    if (time == 0) history_.clear();
    PositionFrame now;
    while (history_.size() > 1 && history_[1].time <= time - kWindowSeconds) {
      now = std::move(history_.front());  // Its storage is reused.
      history_.pop_front();
    }
    now.time = time;
    now.people.clear();
    for (const int slot : crowd.active) {
      now.people.push_back({crowd[slot].at, slot, static_cast<LaneMask>(crowd[slot].present & lanes)});
    }
    history_.push_back(std::move(now));
    if (time == 0 && context_.first_slot >= 0) prepend_observed_past();
  }

  Floats anomaly(int slot) override {
    Floats scores = Floats::all(std::numeric_limits<float>::quiet_NaN());
    for (size_t lane = 0; lane < kLanes; ++lane) {
      if (!history_.back().position(slot, lane)) continue;
      const auto window =
          track_window_from([&](double ago) { return position(slot, lane, history_.back().time - ago); });
      if (window) scores[lane] = static_cast<float>(detector_.score(*window).anomaly);
    }
    return scores;
  }

 private:
  // Reconstructs the frames before time 0 from the observed velocities. It works back from where each run has put the
  // person, so that the error of that position is not taken for a move.
  void prepend_observed_past() {
    const std::vector<Person>& people = context_.scene->people;
    for (size_t ago = 0; ago < kMaxPaces; ++ago) {
      PositionFrame earlier = {-kPaceSeconds * static_cast<double>(ago + 1), {}};
      for (PersonPosition past_position : history_.front().people) {
        const auto person = static_cast<size_t>(past_position.slot - context_.first_slot);
        if (past_position.slot < context_.first_slot || person >= people.size()) continue;
        const std::vector<Vec2>& paces = people[person].paces;
        if (ago >= paces.size()) continue;
        for (const size_t lane : EachLane(past_position.present)) {
          past_position.position.set(lane, past_position.position.get(lane) - kPaceSeconds * paces[ago]);
        }
        earlier.people.push_back(past_position);
      }
      history_.push_front(std::move(earlier));
    }
  }

  // Interpolates as position_at() does for tracks: at a state, or between two successive states that both have the
  // person.
  [[nodiscard]] std::optional<Vec2> position(int slot, size_t lane, double time) const {
    if (history_.size() < 2) return std::nullopt;
    const auto after =
        std::ranges::lower_bound(history_.begin() + 1, history_.end() - 1, time, {}, &PositionFrame::time);
    const PositionFrame& before = after[-1];
    const double gap = after->time - before.time;
    const double tolerance = std::min(gap, kPaceSeconds) / 20;
    if (time < before.time - tolerance) return std::nullopt;
    const std::optional<Vec2> earlier = before.position(slot, lane);
    if (time <= before.time + tolerance) return earlier;
    const std::optional<Vec2> later = after->position(slot, lane);
    if (time >= after->time - tolerance) return later;
    if (!earlier || !later) return std::nullopt;
    return *later + (after->time - time) / gap * (*earlier - *later);
  }

  const AnomalyDetector& detector_;
  const SensorContext& context_;
  std::deque<PositionFrame> history_;  // It reaches as far back as the detector's window.
};

class AnomalySensorFactory final : public SensorFactory {
 public:
  explicit AnomalySensorFactory(const SensorContext& context) : detector_(context.scene->detector), context_(context) {}

  [[nodiscard]] std::unique_ptr<Sensor> make_sensor() const override {
    return std::make_unique<TrackWindowSensor>(detector_, context_);
  }
  [[nodiscard]] bool keeps_state_by_slot() const override { return true; }

 private:
  AnomalyDetector detector_;
  SensorContext context_;
};

}  // namespace

std::unique_ptr<SensorFactory> AnomalySensor::install(const SensorContext& context) {
  return std::make_unique<AnomalySensorFactory>(context);
}

}  // namespace crowdcheck::sensing
