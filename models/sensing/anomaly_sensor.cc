// The sensor behind anomaly(p). It keeps the recent positions in each lane, and applies the detector to them.
#include <algorithm>
#include <deque>
#include <limits>

#include "models/sensing/detector.h"
#include "models/sensing/sensors.h"

namespace crowdcheck::sensing {
namespace {

struct Glimpse {
  Floats2 at;
  int slot = 0;
  LaneMask present = 0;
};

struct Snapshot {
  double time = 0;
  std::vector<Glimpse> glimpses;  // By ascending slot.

  [[nodiscard]] std::optional<Vec2> position(int slot, size_t lane) const {
    const auto found = std::ranges::lower_bound(glimpses, slot, {}, &Glimpse::slot);
    if (found == glimpses.end() || found->slot != slot || !has_lane(found->present, lane)) return std::nullopt;
    return found->at.get(lane);
  }
};

class WindowSensor final : public AnomalySensor {
 public:
  WindowSensor(const Detector& detector, const Premises& premises) : detector_(detector), premises_(premises) {}

  void watch(const CrowdState& crowd, double time, LaneMask lanes) override {
    if (time == 0) past_.clear();
    Snapshot now;
    while (past_.size() > 1 && past_[1].time <= time - kWindowSeconds) {
      now = std::move(past_.front());  // Its storage is reused.
      past_.pop_front();
    }
    now.time = time;
    now.glimpses.clear();
    for (const int slot : crowd.active) {
      now.glimpses.push_back({crowd[slot].at, slot, static_cast<LaneMask>(crowd[slot].present & lanes)});
    }
    past_.push_back(std::move(now));
    if (time == 0 && premises_.first_slot >= 0) retrace_paces();
  }

  Floats anomaly(int slot) override {
    Floats scores = Floats::all(std::numeric_limits<float>::quiet_NaN());
    for (size_t lane = 0; lane < kLanes; ++lane) {
      if (!past_.back().position(slot, lane)) continue;
      const auto window = window_from([&](double ago) { return position(slot, lane, past_.back().time - ago); });
      if (window) scores[lane] = static_cast<float>(detector_.judge(*window).anomaly);
    }
    return scores;
  }

 private:
  // Reconstructs the frames before time 0 from the observed velocities. It works back from where each run has put the
  // person, so that the error of that position is not taken for a move.
  void retrace_paces() {
    const std::vector<Person>& people = premises_.scene->people;
    for (size_t ago = 0; ago < kMostPaces; ++ago) {
      Snapshot earlier = {-kPaceSeconds * static_cast<double>(ago + 1), {}};
      for (Glimpse glimpse : past_.front().glimpses) {
        const auto person = static_cast<size_t>(glimpse.slot - premises_.first_slot);
        if (glimpse.slot < premises_.first_slot || person >= people.size()) continue;
        const std::vector<Vec2>& paces = people[person].paces;
        if (ago >= paces.size()) continue;
        for (const size_t lane : EachLane(glimpse.present)) {
          glimpse.at.set(lane, glimpse.at.get(lane) - kPaceSeconds * paces[ago]);
        }
        earlier.glimpses.push_back(glimpse);
      }
      past_.push_front(std::move(earlier));
    }
  }

  // Interpolates as position_at() does for tracks: at a state, or between two successive states that both have the
  // person.
  [[nodiscard]] std::optional<Vec2> position(int slot, size_t lane, double time) const {
    if (past_.size() < 2) return std::nullopt;
    const auto after = std::ranges::lower_bound(past_.begin() + 1, past_.end() - 1, time, {}, &Snapshot::time);
    const Snapshot& before = after[-1];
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

  const Detector& detector_;
  const Premises& premises_;
  std::deque<Snapshot> past_;  // It reaches as far back as the detector's window.
};

class InstalledDetector final : public SensorFactory {
 public:
  explicit InstalledDetector(const Premises& premises) : detector_(premises.scene->detector), premises_(premises) {}

  [[nodiscard]] std::unique_ptr<Sensor> make_sensor() const override {
    return std::make_unique<WindowSensor>(detector_, premises_);
  }
  [[nodiscard]] bool keeps_state_by_slot() const override { return true; }

 private:
  Detector detector_;
  Premises premises_;
};

}  // namespace

std::unique_ptr<SensorFactory> AnomalySensor::install(const Premises& premises) {
  return std::make_unique<InstalledDetector>(premises);
}

}  // namespace crowdcheck::sensing
