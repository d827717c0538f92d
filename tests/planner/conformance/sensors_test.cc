// For every kind of model, checks that the observables which depend on a run's history give the same values in one lane
// of a batch as on a recording of that run.

#include "base/state_time.h"
#include "logic/offline/offline_monitor.h"
#include "models/recordings/recording.h"
#include "models/sensing/cameras/camera_network.h"
#include "tests/planner/conformance/conformance.h"

namespace crowdcheck::conformance {
namespace {

Scene with_sensors(Scene scene) {
  auto cameras = std::make_shared<CameraNetwork>();
  cameras->area = rectangle({0, 0}, {10, 6});
  cameras->columns = 10;
  cameras->rows = 6;
  cameras->devices.resize(2);
  cameras->devices[0].pose = {{0.5, 3}, 3, 0, 40, 70};
  cameras->devices[1].type = Camera::Type::kDrone;
  cameras->devices[1].pose = {{8, 3}, 3, 0, 90, 70};
  scene.cameras = cameras;
  scene.objects = {{"bag", "cy", {5.6, 2.8}, {}, true, {}, {}}};
  return scene;
}

Tracks tracks_of_replay(const CrowdModel& model, uint64_t run) {
  Tracks tracks = {.people = {}, .frames = {}, .interval = model.step(), .has_velocity = true, .groups_known = true};
  model.replay(kSeed, run, kLastState, [&](double time, std::span<const PersonState> people) {
    Frame frame = {time, {}};
    for (const PersonState& one : people) {
      const auto number = std::ranges::find(tracks.people, one.id, &TrackedPerson::id) - tracks.people.begin();
      if (number == std::ssize(tracks.people)) tracks.people.push_back({one.id, one.group, one.crowd, {}, one.radius});
      frame.sightings.push_back({static_cast<int>(number), {one.x, one.y}, {one.vx, one.vy}, 0, one.arrived});
    }
    std::ranges::sort(frame.sightings, {}, &PersonSighting::person);
    tracks.frames.push_back(frame);
  });
  return tracks;
}

TEST_P(Conformance, SensorsGiveTheSameValuesForALaneAndForItsRecording) {
  constexpr size_t kLane = 7;
  const Scene scene = with_sensors(scene_);
  Warnings warnings;
  const std::unique_ptr<CrowdModel> model = make_model(scene, warnings);
  const std::unique_ptr<Recording> recording = make_recording(tracks_of_replay(*model, kLane), scene);
  const std::vector<std::shared_ptr<const Source>> sources = {
      std::make_shared<Source>(Source{"test", std::string(kSensedMeasures)})};
  const auto offline_monitors_for = [&](const logic::Vocabulary& vocabulary, size_t lanes) {
    std::vector<logic::OfflineMonitor> offline_monitors;
    for (const logic::Property& property : logic::parse_properties(sources, vocabulary)) {
      offline_monitors.emplace_back(property.formula, logic::OfflineMonitor::Options{lanes, scene.step, std::nullopt});
    }
    return offline_monitors;
  };
  std::vector<logic::OfflineMonitor> sampled = offline_monitors_for(model->vocabulary(), kLanes);
  std::vector<logic::OfflineMonitor> recorded = offline_monitors_for(recording->vocabulary(), 1);
  const std::unique_ptr<Batch> batch = model->make_batch();
  batch->start(kSeed, 100, kAllLanes, 3);
  for (int state = 0; state < 3; ++state) batch->advance(kAllLanes);
  batch->start(kSeed, 0, kAllLanes, kLastState);
  for (int64_t state = 0; state <= kLastState; ++state) {
    if (state > 0) batch->advance(state < 10 ? kAllLanes : first_lanes(kLane + 1));
    for (logic::OfflineMonitor& offline_monitor : sampled)
      offline_monitor.append(batch->state(), time_of_state(state, scene.step));
    logic::State& seen = recording->state(static_cast<size_t>(state));
    for (logic::OfflineMonitor& offline_monitor : recorded)
      offline_monitor.append(seen, time_of_state(state, scene.step));
  }
  for (size_t k = 0; k < sampled.size(); ++k) {
    const double value = sampled[k].measure(logic::Measure::Kind::kAverage, kLane).value.value_or(NAN);
    EXPECT_GT(value, 0) << k;
    EXPECT_NEAR(value, recorded[k].measure(logic::Measure::Kind::kAverage).value.value_or(NAN), 1e-4) << k;
  }
}

}  // namespace
}  // namespace crowdcheck::conformance
