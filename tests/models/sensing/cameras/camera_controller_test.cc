// Tests that moving cameras keep to their limits and go where the priorities draw them.
#include <gtest/gtest.h>

#include <cmath>

#include "models/sensing/cameras/camera_controller.h"

namespace crowdcheck::sensing {
namespace {

Scene scene_watched_by(const Camera& camera, double alpha, bool shortfall_only = false) {
  CameraNetwork network;
  network.devices = {camera};
  network.area = rectangle({100, 200}, {140, 240});
  network.corner = {100, 200};
  network.columns = network.rows = 40;
  network.alpha = alpha;
  network.shortfall_only = shortfall_only;
  Scene scene;
  scene.cameras = std::make_shared<CameraNetwork>(network);
  return scene;
}

Camera camera_of_type(Camera::Type type) {
  Camera camera;
  camera.type = type;
  camera.pose = {{120, 220}, 5, 170, type == Camera::Type::kDrone ? 90.0 : 45.0, 90};
  return camera;
}

// The camera's poses at uneven times, as in a recording.
std::vector<std::pair<double, CameraPose>> followed_poses(const Scene& scene) {
  CameraController follower(scene);
  std::vector<std::pair<double, CameraPose>> poses;
  poses.reserve(400);
  for (int state = 0; state < 400; ++state) {
    const double time = 0.07 * state + 0.02 * (state % 3);
    follower.update({}, time);
    poses.emplace_back(time, follower.poses()[0]);
  }
  return poses;
}

TEST(CameraController, APtzKeepsToItsLimitsAndUsesThem) {
  Camera camera = camera_of_type(Camera::Type::kPtz);
  camera.zoom = {40, 100};
  camera.optics.slew = {50, 10, 8};
  const auto poses = followed_poses(scene_watched_by(camera, 0));
  EXPECT_EQ(poses[0].second, camera.pose);
  double pan = 0;
  double tilt = 0;
  double zoom = 0;
  for (size_t k = 1; k < poses.size(); ++k) {
    const auto& [time, pose] = poses[k];
    const auto& [before, earlier] = poses[k - 1];
    pan = std::max(pan, std::abs(pose.pan - earlier.pan) / (time - before));
    tilt = std::max(tilt, std::abs(pose.tilt - earlier.tilt) / (time - before));
    zoom = std::max(zoom, std::abs(pose.field_of_view - earlier.field_of_view) / (time - before));
    EXPECT_LE(std::abs(pose.pan - 170), 90 + 1e-6);
    EXPECT_NEAR(pose.field_of_view, 70, 30);
    EXPECT_EQ(pose.position, camera.pose.position);
  }
  EXPECT_NEAR(pan, 50, 1e-6);
  EXPECT_NEAR(tilt, 10, 1e-6);
  EXPECT_NEAR(zoom, 8, 1e-6);
}

TEST(CameraController, ADroneFliesAtItsSpeedAndNotIntoAnObstacle) {
  Scene scene = scene_watched_by(camera_of_type(Camera::Type::kDrone), 0);
  scene.obstacles = {rectangle({122, 210}, {126, 230}), Circle{{114, 220}, 3}};
  const auto poses = followed_poses(scene);
  double fastest = 0;
  for (size_t k = 1; k < poses.size(); ++k) {
    fastest = std::max(
        fastest, norm(poses[k].second.position - poses[k - 1].second.position) / (poses[k].first - poses[k - 1].first));
    for (const Shape& obstacle : scene.obstacles) EXPECT_FALSE(contains(obstacle, poses[k].second.position));
  }
  EXPECT_NEAR(fastest, 5, 1e-6);
}

// With the absolute gap, the empty floor that the drone has just seen draws it more than the people do.
TEST(CameraController, OnlyAShortfallMakesADroneFollowAGroupAtAlphaOne) {
  for (const bool shortfall_only : {false, true}) {
    const Scene scene = scene_watched_by(camera_of_type(Camera::Type::kDrone), 1, shortfall_only);
    CameraController follower(scene);
    Vec2 lead;
    for (int state = 0; state <= 60; ++state) {
      lead = Vec2{120.2, 220.2} + 0.25 * state * Vec2{0.8, 0.8};
      const auto group =
          std::vector{lead, lead + Vec2{0.6, 0}, lead + Vec2{0, 0.6}, lead + Vec2{0.6, 0.6}, lead + Vec2{1.2, 0}};
      follower.update(group, 0.25 * state);
    }
    EXPECT_EQ(norm(follower.poses()[0].position - lead) < 6, shortfall_only)
        << norm(follower.poses()[0].position - lead);
  }
}

TEST(CameraController, AViewStraightDownIsTheSensorsRectangle) {
  const Scene scene = scene_watched_by(camera_of_type(Camera::Type::kDrone), 0);
  EXPECT_NEAR(area(Polygon{CameraController(scene).footprint(0)}), 10 * 10 * 9.0 / 16, 0.05);
}

}  // namespace
}  // namespace crowdcheck::sensing
