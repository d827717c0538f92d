#include "models/sensing/rendering/virtual_camera.h"

#include <fmt/core.h>

#include <numbers>

#include "models/sensing/cameras/camera_controller.h"
#include "models/sensing/rendering/renderer.h"

namespace crowdcheck::sensing {

VirtualCamera::VirtualCamera(const Camera& camera, RandomWords run)
    : camera_(&camera), key_(threefry({hash_name(camera.name), hash_name("virtual camera")}, run)) {}

void VirtualCamera::set_pose(const CameraPose& pose, double time) {
  constexpr double kDegree = std::numbers::pi / 180;
  viewpoint_ = {{pose.position, pose.height}, kDegree * pose.pan, kDegree * pose.tilt, kDegree * pose.field_of_view};
  ++state_;
  time_ = time;
}

RandomWords VirtualCamera::key_of_state(uint32_t purpose) const {
  return threefry({static_cast<uint32_t>(state_), purpose}, key_);
}

Picture VirtualCamera::render_frame(const SolidScene& solid_scene, std::optional<int> threads) {
  const Optics& optics = camera_->optics;
  const Projection view = projection();
  Picture picture = render(solid_scene.solids(), view, threads);
  defocus(picture, optics, view.focal_pixels());
  add_chromatic_aberration(picture, optics.aberration);
  if (optics.contrast) exposure_.stretch(picture, *optics.contrast, time_);
  add_noise(picture, optics.noise_mean, optics.noise_deviation, key_of_state(0));
  return picture;
}

std::vector<HeadDetection> VirtualCamera::detect(const SolidScene& solid_scene) const {
  if (std::abs(viewpoint_.eye.z - kHeadHeight) < kMinHeightAboveHeads) {
    throw Error(camera_->where,
                fmt::format("camera '{}' is level with people's heads, so it cannot tell how far off they are; put it "
                            "at least {:g} m high",
                            camera_->name, kHeadHeight + kMinHeightAboveHeads));
  }
  return detect_heads(solid_scene, projection(), camera_->optics.head_detector, key_of_state(1));
}

void film_run(const Scene& scene, const CrowdModel& model, const FilmOptions& options, const FrameVisitor& visit,
              const std::function<void()>& each_state) {
  std::vector<VirtualCamera> cameras;
  cameras.reserve(options.cameras.size());
  for (const size_t index : options.cameras) {
    cameras.emplace_back(scene.cameras->devices.at(index), run_key(options.seed, options.run.run));
  }
  CameraController controller(scene);
  SolidScene solid_scene(scene);
  std::vector<Vec2> positions;
  int64_t state = 0;
  model.replay(options.seed, options.run, options.last_state, [&](double time, std::span<const PersonState> people) {
    each_state();
    positions.clear();
    for (const PersonState& person : people) {
      if (!std::isfinite(person.x + person.y)) {
        throw Error(fmt::format("the state of '{}' is not finite at {} s", person.id, time));
      }
      positions.push_back({person.x, person.y});
    }
    controller.update(positions, time);
    solid_scene.update(people, time);
    const std::vector<CameraPose> poses = controller.poses();
    for (size_t k = 0; k < cameras.size(); ++k) cameras[k].set_pose(poses[options.cameras[k]], time);
    if (state++ % options.states_per_frame == 0) visit(time, solid_scene, cameras);
  });
}

}  // namespace crowdcheck::sensing
