// Tests the projection, the image effects and the visibility of people against textbook formulas.
#include <gtest/gtest.h>

#include <numbers>

#include "models/sensing/rendering/renderer.h"
#include "models/sensing/rendering/virtual_camera.h"

namespace crowdcheck::sensing {
namespace {

constexpr double kOpticsDegree = std::numbers::pi / 180;

// A camera that is level with the heads and looks along x, with a focal length of 960 pixels.
Projection level_view(const Optics& optics = {}) { return {optics, {{{}, kHeadHeight}, 0, 0, 90 * kOpticsDegree}}; }

Picture grey_picture(int width, int height, const std::function<double(int x, int y)>& grey) {
  Picture picture(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) picture.at(x, y).fill(static_cast<float>(grey(x, y)));
  }
  return picture;
}

std::vector<PersonState> standing_at(const std::vector<Vec2>& places) {
  std::vector<PersonState> people(places.size());
  for (size_t k = 0; k < places.size(); ++k) {
    people[k].id = std::to_string(k);
    people[k].x = places[k].x;
    people[k].y = places[k].y;
    people[k].radius = 0.2F;
  }
  return people;
}

std::vector<BodyAnnotation> annotations_of(SolidScene& solid_scene, const std::vector<Vec2>& places,
                                           const Projection& projection) {
  solid_scene.update(standing_at(places), 0);
  return annotate_bodies(solid_scene, projection, {});
}

TEST(Optics, ProjectsByTheTextbookFormulas) {
  const Vec3 point = {{4, -2}, kHeadHeight - 1};  // x = 0.5, y = 0.25, r^2 = 0.3125
  EXPECT_LT(norm(level_view().pixel_of(point).value_or(Vec2()) - Vec2{1440, 780}), 1e-9);
  EXPECT_FALSE(level_view().pixel_of({{-4, 0}, 1}));
  Optics optics;
  optics.distortion = {-0.2, 0.05, 0.01, 0.002, -0.003};
  const double radial = 1 - 0.2 * 0.3125 + 0.05 * std::pow(0.3125, 2) + 0.01 * std::pow(0.3125, 3);
  const Vec2 bent = {0.5 * radial + 0.002 * 0.25 - 0.003 * 0.8125, 0.25 * radial - 0.003 * 0.25 + 0.002 * 0.4375};
  EXPECT_LT(norm(level_view(optics).pixel_of(point).value_or(Vec2()) - (Vec2{960, 540} + 960 * bent)), 1e-9);
}

TEST(Optics, ProjectionAndDistortionRoundTrip) {
  RandomStream random(run_key(1, 0), 0);
  int shown = 0;
  for (int lens = 0; lens < 100; ++lens) {
    Optics optics;
    optics.distortion = {random.uniform(-0.4, 0.4), random.uniform(-0.2, 0.2), random.uniform(-0.05, 0.05),
                         random.uniform(-0.01, 0.01), random.uniform(-0.01, 0.01)};
    const Viewpoint aim = {
        {10 * random.normal2(), 5}, random.uniform(-4, 4), random.uniform(0, 1.57), random.uniform(0.2, 2)};
    const Projection projection(optics, aim);
    for (int k = 0; k < 200; ++k) {
      const Vec3 offset = 5 * projection.forward() + 3 * aim.field_of_view * Vec3{random.normal2(), random.normal()};
      const Vec2 pixel = projection.pixel_of(aim.eye + offset).value_or(Vec2{-1, -1});
      if (!projection.in_picture(pixel)) continue;
      ++shown;
      const Vec3 ray = projection.ray_through(pixel).value_or(Vec3());
      ASSERT_LT(norm(ray - unit(offset)) * projection.focal_pixels(), 1e-3);
      ASSERT_LT(norm(projection.pixel_of(aim.eye + 7 * ray).value_or(Vec2()) - pixel), 1e-3);
    }
  }
  EXPECT_GT(shown, 2000);
}

TEST(Optics, ABarrelDoesNotFoldTheOutsideIn) {
  const Lens lens({.k1 = -0.25});  // r (1 - r^2 / 4) peaks at 0.77, and is 0 again at r = 2.
  EXPECT_TRUE(lens.distort({1.1, 0}));
  EXPECT_FALSE(lens.distort({2, 0}));
  EXPECT_TRUE(lens.undistort({0.76, 0}));
  EXPECT_FALSE(lens.undistort({0.78, 0}));
}

TEST(Optics, AnEdgeBlursByTheThinLensEquation) {
  Optics optics;
  optics.width = 1000;
  optics.sensor_mm = 10;
  optics.f_number = 2;
  optics.focus_metres = 2;
  const auto image_at = [](double depth) { return 1 / (1 / 0.05 - 1 / depth); };  // The focal length is 50 mm.
  const double radius = 0.025 * (image_at(2) - image_at(3)) / image_at(3) / 1e-5 / 2;
  Picture picture = grey_picture(64, 32, [](int x, int /*y*/) { return x >= 32; });
  Picture focused = picture;
  std::ranges::fill(focused.depths, 2.0F);
  defocus(focused, optics, 5000);
  EXPECT_EQ(focused.colours, picture.colours);
  std::ranges::fill(picture.depths, 3.0F);
  defocus(picture, optics, 5000);
  for (int x = 16; x < 48; ++x) {
    const double u = std::clamp((31.5 - x) / radius, -1.0, 1.0);
    EXPECT_NEAR(picture.at(x, 16)[1], (std::acos(u) - u * std::sqrt(1 - u * u)) / std::numbers::pi, 0.005) << x;
  }
}

TEST(Optics, AberrationMagnifiesRedAndShrinksBlue) {
  Picture picture = grey_picture(64, 32, [](int x, int y) { return (x - 31.5) + 2 * (y - 15.5); });
  add_chromatic_aberration(picture, 0.05);
  EXPECT_NEAR(picture.at(50, 20)[0], 27.5 / 1.05, 1e-4);
  EXPECT_EQ(picture.at(50, 20)[1], 27.5);
  EXPECT_NEAR(picture.at(50, 20)[2], 27.5 / 0.95, 1e-4);
}

TEST(Optics, ContrastStretchesAndAdapts) {
  const ContrastStretch contrast = {0.1, 0.9, 2};
  AutoExposure exposure;
  Picture dim = grey_picture(5, 1, [](int x, int /*y*/) { return 0.2 + 0.1 * x; });
  exposure.stretch(dim, contrast, 0);
  for (int x = 0; x < 5; ++x) EXPECT_NEAR(dim.at(x, 0)[0], 0.1 + 0.2 * x, 1e-6);
  Picture bright = grey_picture(5, 1, [](int x, int /*y*/) { return 0.4 + 0.1 * x; });
  exposure.stretch(bright, contrast, 2);
  EXPECT_NEAR(bright.at(0, 0)[0], 0.1 + 2 * 0.2 / std::numbers::e, 1e-6);
  EXPECT_NEAR(bright.at(4, 0)[0], 0.9, 1e-6);
}

TEST(Optics, NoiseHasItsMomentsAndIsWhite) {
  Picture picture(100, 100);
  add_noise(picture, 0.03, 0.1, run_key(1, 2));
  std::array<double, 3> sums = {};
  double last = 0;
  for (const Colour& colour : picture.colours) {
    for (const float value : colour) {
      const double score = (value - 0.03) / 0.1;
      sums = {sums[0] + score, sums[1] + score * score - 1, sums[2] + score * std::exchange(last, score)};
    }
  }
  for (const double sum : sums) EXPECT_LT(std::abs(sum), 4 * std::sqrt(2 * 30000));
}

TEST(Visibility, AHeadNeeds24Pixels) {
  SolidScene solid_scene({});
  for (const double distance : {4.0, 9.59, 9.61}) {
    const BodyAnnotation seen = annotations_of(solid_scene, {{distance, 0}}, level_view()).at(0);
    EXPECT_NEAR(seen.head_pixels, 2 * 960 * std::tan(std::asin(0.12 / distance)), 1e-6);
    EXPECT_EQ(seen.detectable, distance < 9.6);
    EXPECT_EQ(seen.visible_fraction, 1);
  }
}

TEST(Visibility, PeopleAndWallsHide) {
  Scene scene;
  scene.walls = {{{3, 1}, {3, 3}}};
  SolidScene solid_scene(scene);
  const std::vector<Vec2> places = {{3, 0}, {6, 0}, {6, 4}, {6, 2}, {6, -2}};
  const std::vector<BodyAnnotation> seen = annotations_of(solid_scene, places, level_view());
  ASSERT_EQ(seen.size(), 5);
  EXPECT_TRUE(seen[0].detectable && seen[4].detectable);
  EXPECT_FALSE(seen[1].detectable || seen[2].detectable);
  EXPECT_LT(seen[1].visible_fraction, 0.05);  // A shoulder shows past the neck in front.
  EXPECT_EQ(seen[2].visible_fraction, 0);
  EXPECT_NEAR(seen[3].visible_fraction, 0.5, 0.1);  // The wall's end hides half of this person.
  const Projection from_above({}, {{{}, 3}, 0, 0.3, 90 * kOpticsDegree});
  EXPECT_TRUE(annotations_of(solid_scene, places, from_above).at(1).detectable);
}

TEST(Visibility, ABoxFitsTheRenderedFigure) {
  Optics optics;
  optics.width = 120;
  optics.height = 90;
  optics.distortion.k1 = -0.2;
  const Projection projection(optics, {{{}, 3}, 0.3, 0.7, 1.1});
  SolidScene solid_scene({});
  const Box box = annotations_of(solid_scene, {{3, 0}}, projection).at(0).box;
  const Picture picture = render(solid_scene.solids(), projection, 1);
  Box painted = Box::around((box.low + box.high) / 2, (box.low + box.high) / 2);
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      if (picture.at(x, y)[0] != picture.at(x, y)[2]) painted.extend_to({x + 0.5, y + 0.5});  // The floor is grey.
    }
  }
  EXPECT_LT(norm(painted.low - box.low), 1.2);
  EXPECT_LT(norm(painted.high - box.high), 1.2);
}

TEST(Visibility, MissesAndNoiseHaveTheirRates) {
  const Projection downwards({}, {{{}, kHeadHeight + 4.8}, 0, 90 * kOpticsDegree, 90 * kOpticsDegree});
  SolidScene solid_scene({});
  solid_scene.update(standing_at({{1, 0.5}}), 0);
  double found = 0;
  double squares = 0;
  for (uint32_t frame = 0; frame < 2000; ++frame) {
    for (const HeadDetection& detection : detect_heads(solid_scene, downwards, {24, 0.25, 4}, run_key(0, frame))) {
      ++found;
      squares += std::pow(norm(detection.position - Vec2{1, 0.5}), 2);
    }
  }
  EXPECT_NEAR(found / 2000, 0.75, 0.04);
  EXPECT_NEAR(std::sqrt(squares / found / 2), 4 * 4.8 / 960, 0.001);
}

TEST(Visibility, ViewsMergeAcrossCamerasOnly) {
  const std::vector<std::vector<Vec2>> views = {{{0, 0}, {0.25, 0}}, {{0.375, 0}, {5, 0}}};
  EXPECT_EQ(merge_detections(views), (std::vector<Vec2>{{0, 0}, {0.3125, 0}, {5, 0}}));
}

}  // namespace
}  // namespace crowdcheck::sensing
