#include "models/sensing/rendering/visibility.h"

#include <numbers>

#include "models/inference/tracking/assignment.h"

namespace crowdcheck::sensing {
namespace {

// The solids that may stand between the eye and a sphere round some part of a body.
class Occluders {
 public:
  Occluders(const SolidScene& scene, const SolidBody& body, Vec3 eye, const Sphere& part) : eye_(eye) {
    const Vec3 sight = part.centre - eye;
    const double square = std::max(dot(sight, sight), 1e-12);
    const std::span<const Solid> solids = scene.solids();
    for (size_t index = 0; index < solids.size(); ++index) {
      if (index >= body.first_solid && index < body.end_solid) continue;
      const Vec3 offset = solids[index].bounding_sphere.centre - eye;
      const Vec3 aside = offset - std::clamp(dot(offset, sight) / square, 0.0, 1.0) * sight;
      const double reach = solids[index].bounding_sphere.radius + part.radius;
      if (dot(aside, aside) <= reach * reach) solids_.push_back(&solids[index]);
    }
  }

  [[nodiscard]] bool hide(Vec3 point) const {
    const Ray ray = {eye_, unit(point - eye_)};
    const double distance = norm(point - eye_);
    return std::ranges::any_of(solids_, [&](const Solid* solid) {
      const std::optional<RayHit> hit = first_hit(*solid, ray);
      return hit && hit->distance < distance;
    });
  }

 private:
  Vec3 eye_;
  std::vector<const Solid*> solids_;
};

// The circle on which the lines of sight touch a sphere: its centre, a radius to the right and a radius upwards.
struct SilhouetteCircle {
  SilhouetteCircle(const Sphere& sphere, const Projection& projection) {
    const Vec3 to_eye = projection.viewpoint().eye - sphere.centre;
    const double share = sphere.radius * sphere.radius / std::max(dot(to_eye, to_eye), sphere.radius * sphere.radius);
    const auto [to_right, to_top] = projection.axes_across_sight_line(sphere.centre);
    centre = sphere.centre + share * to_eye;
    right = sphere.radius * std::sqrt(1 - share) * to_right;
    up = sphere.radius * std::sqrt(1 - share) * to_top;
  }

  [[nodiscard]] Vec3 at(Vec2 place) const { return centre + place.x * right + place.y * up; }

  Vec3 centre;
  Vec3 right;
  Vec3 up;
};

double head_height_in_pixels(const SolidBody& body, const Projection& projection) {
  if (!body.head || !projection.in_picture(body.head->centre)) return 0;
  const SilhouetteCircle silhouette(*body.head, projection);
  const std::optional<Vec2> crown = projection.pixel_of(silhouette.at({0, 1}));
  const std::optional<Vec2> chin = projection.pixel_of(silhouette.at({0, -1}));
  return crown && chin ? norm(*crown - *chin) : 0;
}

bool is_detectable(const SolidScene& scene, const SolidBody& body, const Projection& projection,
                   const HeadDetectorOptions& options) {
  constexpr std::array<Vec2, 5> kProbes = {{{0, 0}, {0.7, 0}, {-0.7, 0}, {0, 0.7}, {0, -0.7}}};
  const double pixels = head_height_in_pixels(body, projection);
  if (!body.head || pixels == 0 || pixels < options.min_head_pixels) return false;
  const Occluders occluders(scene, body, projection.viewpoint().eye, *body.head);
  const SilhouetteCircle silhouette(*body.head, projection);
  const auto hidden = std::ranges::count_if(kProbes, [&](Vec2 probe) { return occluders.hide(silhouette.at(probe)); });
  return 2 * hidden < std::ssize(kProbes);
}

// Returns points that span a body's silhouette.
std::vector<Vec3> outline_points(std::span<const Solid> solids, const Projection& projection) {
  constexpr int kRound = 32;
  constexpr int kLevels = 4;  // The side of a cylinder may cross the picture with both its ends outside.
  std::vector<Vec3> points;
  for (int k = 0; k < kRound; ++k) {
    const double angle = 2 * std::numbers::pi * k / kRound;
    const Vec2 way = {std::cos(angle), std::sin(angle)};
    for (const Solid& solid : solids) {
      if (const auto* sphere = std::get_if<Sphere>(&solid.primitive))
        points.push_back(SilhouetteCircle(*sphere, projection).at(way));
      const auto* cylinder = std::get_if<Cylinder>(&solid.primitive);
      for (int level = 0; cylinder != nullptr && level < kLevels; ++level) {
        points.push_back({cylinder->base.centre + cylinder->base.radius * way,
                          std::lerp(cylinder->bottom, cylinder->top, level / (kLevels - 1.0))});
      }
    }
  }
  return points;
}

std::optional<Box> box_in_picture(std::span<const Solid> solids, const Projection& projection) {
  std::optional<Box> box;
  bool is_shown = false;
  for (const Vec3 point : outline_points(solids, projection)) {
    const std::optional<Vec2> pixel = projection.pixel_of(point);
    if (!pixel) continue;
    is_shown = is_shown || projection.in_picture(*pixel);
    const Vec2 within = {std::clamp<double>(pixel->x, 0, projection.width()),
                         std::clamp<double>(pixel->y, 0, projection.height())};
    if (!box) box = Box::around(within, within);
    box->extend_to(within);
  }
  return is_shown ? box : std::nullopt;
}

// Estimates the visible share with a grid of rays over the sphere that holds the body.
double visible_share(const SolidScene& scene, const SolidBody& body, const Projection& projection) {
  constexpr int kRaysPerSide = 24;
  const std::span<const Solid> own = scene.solids_of(body);
  const Vec3 eye = projection.viewpoint().eye;
  Sphere whole = {0.5 * (own.front().bounding_sphere.centre + own.back().bounding_sphere.centre), 0};
  for (const Solid& solid : own) {
    whole.radius =
        std::max(whole.radius, norm(solid.bounding_sphere.centre - whole.centre) + solid.bounding_sphere.radius);
  }
  const Occluders occluders(scene, body, eye, whole);
  const auto [right, up] = projection.axes_across_sight_line(whole.centre);
  const auto offset = [&](int k) { return whole.radius * ((2.0 * k + 1) / kRaysPerSide - 1); };
  int on_body = 0;
  int in_sight = 0;
  for (int k = 0; k < kRaysPerSide * kRaysPerSide; ++k) {
    const Ray ray = {eye, unit(whole.centre + offset(k % kRaysPerSide) * right + offset(k / kRaysPerSide) * up - eye)};
    double nearest = INFINITY;
    for (const Solid& solid : own)
      nearest = std::min(nearest, first_hit(solid, ray).value_or(RayHit{nearest, {}}).distance);
    if (std::isinf(nearest)) continue;
    ++on_body;
    if (projection.in_picture(ray.at(nearest)) && !occluders.hide(ray.at(nearest))) ++in_sight;
  }
  return static_cast<double>(in_sight) / std::max(on_body, 1);
}

}  // namespace

std::vector<BodyAnnotation> annotate_bodies(const SolidScene& scene, const Projection& projection,
                                            const HeadDetectorOptions& options) {
  std::vector<BodyAnnotation> found;
  for (const SolidBody& body : scene.bodies()) {
    const std::optional<Box> box = box_in_picture(scene.solids_of(body), projection);
    if (!box) continue;
    found.push_back({&body, *box, visible_share(scene, body, projection), head_height_in_pixels(body, projection),
                     is_detectable(scene, body, projection, options)});
  }
  return found;
}

std::vector<HeadDetection> detect_heads(const SolidScene& scene, const Projection& projection,
                                        const HeadDetectorOptions& options, RandomWords key) {
  constexpr double kMaxDistanceMetres = 1e4;  // Noise may lift a ray to the horizon.
  const Vec3 eye = projection.viewpoint().eye;
  std::multimap<double, HeadDetection> by_column;
  for (const SolidBody& body : scene.bodies()) {
    const std::optional<Vec2> pixel = projection.pixel_of({body.position, kHeadHeight});
    if (!pixel || !is_detectable(scene, body, projection, options)) continue;
    RandomStream random(key, hash_name(body.id));
    if (random.uniform() < options.miss_probability) continue;
    const Vec2 found = *pixel + options.noise_pixels * random.normal2();
    const std::optional<Vec3> along = projection.ray_through(found);
    if (!along) continue;
    const Ray ray = {eye, *along};
    const std::optional<double> distance = distance_to_height(ray, kHeadHeight);
    if (distance && *distance < kMaxDistanceMetres) by_column.insert({found.x, {&body, ray.at(*distance).xy}});
  }
  std::vector<HeadDetection> detections;
  detections.reserve(by_column.size());
  for (const auto& [column, detection] : by_column) detections.push_back(detection);
  return detections;
}

std::vector<Vec2> merge_detections(std::span<const std::vector<Vec2>> views) {
  constexpr double kSamePersonMetres = 0.4;  // Two bodies are seldom nearer.
  std::vector<Vec2> means;
  std::vector<int> counts;
  for (const std::vector<Vec2>& view : views) {
    std::vector<std::vector<AssignmentEdge>> edges(view.size());
    for (size_t row = 0; row < view.size(); ++row) {
      for (size_t known = 0; known < means.size(); ++known) {
        const double cost = norm(view[row] - means[known]) - kSamePersonMetres;
        if (cost < 0) edges[row].push_back({known, cost});
      }
    }
    const std::vector<std::optional<size_t>> matches = min_cost_assignment(edges, means.size());
    for (size_t row = 0; row < view.size(); ++row) {
      if (const std::optional<size_t> known = matches[row]) {
        means[*known] += (view[row] - means[*known]) / ++counts[*known];
      } else {
        means.push_back(view[row]);
        counts.push_back(1);
      }
    }
  }
  return means;
}

}  // namespace crowdcheck::sensing
