#include "models/sensing/sightings.h"

#include <numbers>

#include "models/inference/assignment.h"

namespace crowdcheck::sensing {
namespace {

// The solids that may stand between the eye and a sphere round some part of a body.
class Occluders {
 public:
  Occluders(const Stage& stage, const Figure& figure, Vec3 eye, const Ball& part) : eye_(eye) {
    const Vec3 sight = part.centre - eye;
    const double square = std::max(dot(sight, sight), 1e-12);
    const std::span<const Solid> solids = stage.solids();
    for (size_t index = 0; index < solids.size(); ++index) {
      if (index >= figure.first_solid && index < figure.end_solid) continue;
      const Vec3 offset = solids[index].bound.centre - eye;
      const Vec3 aside = offset - std::clamp(dot(offset, sight) / square, 0.0, 1.0) * sight;
      const double reach = solids[index].bound.radius + part.radius;
      if (dot(aside, aside) <= reach * reach) solids_.push_back(&solids[index]);
    }
  }

  [[nodiscard]] bool hide(Vec3 point) const {
    const Ray ray = {eye_, unit(point - eye_)};
    const double distance = norm(point - eye_);
    return std::ranges::any_of(solids_, [&](const Solid* solid) {
      const std::optional<Hit> hit = first_hit(*solid, ray);
      return hit && hit->distance < distance;
    });
  }

 private:
  Vec3 eye_;
  std::vector<const Solid*> solids_;
};

// The circle on which the lines of sight touch a sphere: its centre, a radius to the right and a radius upwards.
struct Rim {
  Rim(const Ball& ball, const Projection& projection) {
    const Vec3 to_eye = projection.aim().eye - ball.centre;
    const double share = ball.radius * ball.radius / std::max(dot(to_eye, to_eye), ball.radius * ball.radius);
    const auto [to_right, to_top] = projection.across(ball.centre);
    centre = ball.centre + share * to_eye;
    right = ball.radius * std::sqrt(1 - share) * to_right;
    up = ball.radius * std::sqrt(1 - share) * to_top;
  }

  [[nodiscard]] Vec3 at(Vec2 place) const { return centre + place.x * right + place.y * up; }

  Vec3 centre;
  Vec3 right;
  Vec3 up;
};

double head_height_in_pixels(const Figure& figure, const Projection& projection) {
  if (!figure.head || !projection.shows(figure.head->centre)) return 0;
  const Rim rim(*figure.head, projection);
  const std::optional<Vec2> crown = projection.pixel_of(rim.at({0, 1}));
  const std::optional<Vec2> chin = projection.pixel_of(rim.at({0, -1}));
  return crown && chin ? norm(*crown - *chin) : 0;
}

bool is_detectable(const Stage& stage, const Figure& figure, const Projection& projection, const Detecting& detecting) {
  constexpr std::array<Vec2, 5> kProbes = {{{0, 0}, {0.7, 0}, {-0.7, 0}, {0, 0.7}, {0, -0.7}}};
  const double pixels = head_height_in_pixels(figure, projection);
  if (!figure.head || pixels == 0 || pixels < detecting.head_pixels) return false;
  const Occluders occluders(stage, figure, projection.aim().eye, *figure.head);
  const Rim rim(*figure.head, projection);
  const auto hidden = std::ranges::count_if(kProbes, [&](Vec2 probe) { return occluders.hide(rim.at(probe)); });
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
      if (const auto* ball = std::get_if<Ball>(&solid.form)) points.push_back(Rim(*ball, projection).at(way));
      const auto* drum = std::get_if<Drum>(&solid.form);
      for (int level = 0; drum != nullptr && level < kLevels; ++level) {
        points.push_back(
            {drum->base.centre + drum->base.radius * way, std::lerp(drum->bottom, drum->top, level / (kLevels - 1.0))});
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
    is_shown = is_shown || projection.shows(*pixel);
    const Vec2 within = {std::clamp<double>(pixel->x, 0, projection.width()),
                         std::clamp<double>(pixel->y, 0, projection.height())};
    if (!box) box = Box::round(within, within);
    box->include(within);
  }
  return is_shown ? box : std::nullopt;
}

// Estimates the visible share with a grid of rays over the sphere that holds the body.
double visible_share(const Stage& stage, const Figure& figure, const Projection& projection) {
  constexpr int kRaysASide = 24;
  const std::span<const Solid> own = stage.solids_of(figure);
  const Vec3 eye = projection.aim().eye;
  Ball whole = {0.5 * (own.front().bound.centre + own.back().bound.centre), 0};
  for (const Solid& solid : own) {
    whole.radius = std::max(whole.radius, norm(solid.bound.centre - whole.centre) + solid.bound.radius);
  }
  const Occluders occluders(stage, figure, eye, whole);
  const auto [right, up] = projection.across(whole.centre);
  const auto offset = [&](int k) { return whole.radius * ((2.0 * k + 1) / kRaysASide - 1); };
  int on_figure = 0;
  int in_sight = 0;
  for (int k = 0; k < kRaysASide * kRaysASide; ++k) {
    const Ray ray = {eye, unit(whole.centre + offset(k % kRaysASide) * right + offset(k / kRaysASide) * up - eye)};
    double nearest = INFINITY;
    for (const Solid& solid : own)
      nearest = std::min(nearest, first_hit(solid, ray).value_or(Hit{nearest, {}}).distance);
    if (std::isinf(nearest)) continue;
    ++on_figure;
    if (projection.shows(ray.at(nearest)) && !occluders.hide(ray.at(nearest))) ++in_sight;
  }
  return static_cast<double>(in_sight) / std::max(on_figure, 1);
}

}  // namespace

std::vector<FigureInView> figures_in_view(const Stage& stage, const Projection& projection,
                                          const Detecting& detecting) {
  std::vector<FigureInView> found;
  for (const Figure& figure : stage.figures()) {
    const std::optional<Box> box = box_in_picture(stage.solids_of(figure), projection);
    if (!box) continue;
    found.push_back({&figure, *box, visible_share(stage, figure, projection), head_height_in_pixels(figure, projection),
                     is_detectable(stage, figure, projection, detecting)});
  }
  return found;
}

std::vector<HeadDetection> detect_heads(const Stage& stage, const Projection& projection, const Detecting& detecting,
                                        RandomWords key) {
  constexpr double kFarthestPlaced = 1e4;  // Noise may lift a ray to the horizon.
  const Vec3 eye = projection.aim().eye;
  std::multimap<double, HeadDetection> by_column;
  for (const Figure& figure : stage.figures()) {
    const std::optional<Vec2> pixel = projection.pixel_of({figure.at, kHeadHeight});
    if (!pixel || !is_detectable(stage, figure, projection, detecting)) continue;
    RandomStream luck(key, number_of_name(figure.id));
    if (luck.uniform() < detecting.misses) continue;
    const Vec2 found = *pixel + detecting.noise_pixels * luck.normal2();
    const std::optional<Vec3> along = projection.ray_through(found);
    if (!along) continue;
    const Ray ray = {eye, *along};
    const std::optional<double> distance = distance_to_level(ray, kHeadHeight);
    if (distance && *distance < kFarthestPlaced) by_column.insert({found.x, {&figure, ray.at(*distance).floor}});
  }
  std::vector<HeadDetection> detections;
  detections.reserve(by_column.size());
  for (const auto& [column, detection] : by_column) detections.push_back(detection);
  return detections;
}

std::vector<Vec2> merge_views(std::span<const std::vector<Vec2>> views) {
  constexpr double kSamePerson = 0.4;  // Two bodies are seldom nearer.
  std::vector<Vec2> means;
  std::vector<int> counts;
  for (const std::vector<Vec2>& view : views) {
    std::vector<std::vector<AssignmentOffer>> offers(view.size());
    for (size_t row = 0; row < view.size(); ++row) {
      for (size_t known = 0; known < means.size(); ++known) {
        const double cost = norm(view[row] - means[known]) - kSamePerson;
        if (cost < 0) offers[row].push_back({known, cost});
      }
    }
    const std::vector<std::optional<size_t>> matches = cheapest_assignment(offers, means.size());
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
