#include "models/sensing/virtual_camera.h"

#include <fmt/core.h>

#include <numbers>

#include "models/sensing/cameras/camera_controller.h"
#include "models/sensing/renderer.h"

namespace crowdcheck::sensing {

VirtualCamera::VirtualCamera(const Camera& camera, RandomWords run)
    : camera_(&camera), key_(threefry({number_of_name(camera.name), number_of_name("virtual camera")}, run)) {}

void VirtualCamera::follow(const CameraPose& pose, double time) {
  constexpr double kDegree = std::numbers::pi / 180;
  aim_ = {{pose.at, pose.height}, kDegree * pose.pan, kDegree * pose.tilt, kDegree * pose.field_of_view};
  ++state_;
  time_ = time;
}

RandomWords VirtualCamera::key_of_state(uint32_t purpose) const {
  return threefry({static_cast<uint32_t>(state_), purpose}, key_);
}

Picture VirtualCamera::photograph(const Stage& stage, std::optional<int> threads) {
  const Optics& optics = camera_->optics;
  const Projection view = projection();
  Picture picture = render(stage.solids(), view, threads);
  defocus(picture, optics, view.focal_pixels());
  split_colours(picture, optics.aberration);
  if (optics.contrast) exposure_.stretch(picture, *optics.contrast, time_);
  add_noise(picture, optics.noise_mean, optics.noise_deviation, key_of_state(0));
  return picture;
}

std::vector<HeadDetection> VirtualCamera::detect(const Stage& stage) const {
  if (std::abs(aim_.eye.z - kHeadHeight) < kLeastHeightOverHeads) {
    throw Error(camera_->where,
                fmt::format("camera '{}' is level with people's heads, so it cannot tell how far off they are; put it "
                            "at least {:g} m high",
                            camera_->name, kHeadHeight + kLeastHeightOverHeads));
  }
  return detect_heads(stage, projection(), camera_->optics.detecting, key_of_state(1));
}

void film(const Scene& scene, const CrowdModel& model, const Filming& filming, const VisitFrame& visit,
          const std::function<void()>& each_state) {
  std::vector<VirtualCamera> cameras;
  cameras.reserve(filming.cameras.size());
  for (const size_t index : filming.cameras) {
    cameras.emplace_back(scene.cameras->devices.at(index), run_key(filming.seed, filming.run.run));
  }
  CameraController network(scene);
  Stage stage(scene);
  std::vector<Vec2> places;
  int64_t state = 0;
  model.replay(filming.seed, filming.run, filming.last_state, [&](double time, std::span<const PersonState> people) {
    each_state();
    places.clear();
    for (const PersonState& person : people) {
      if (!std::isfinite(person.x + person.y)) {
        throw Error(fmt::format("the state of '{}' is not finite at {} s", person.id, time));
      }
      places.push_back({person.x, person.y});
    }
    network.watch(places, time);
    stage.watch(people, time);
    const std::vector<CameraPose> poses = network.poses();
    for (size_t k = 0; k < cameras.size(); ++k) cameras[k].follow(poses[filming.cameras[k]], time);
    if (state++ % filming.states_a_frame == 0) visit(time, stage, cameras);
  });
}

}  // namespace crowdcheck::sensing
