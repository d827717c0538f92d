#include "models/sensing/rendering/renderer.h"

#include <limits>

#include "models/prediction/parallel_jobs.h"

namespace crowdcheck::sensing {
namespace {

constexpr int kTileSide = 16;
constexpr double kInfiniteDepth = std::numeric_limits<double>::infinity();

// The colour and the depth of what one ray meets.
struct RaySample {
  Colour colour = {};
  double depth = kInfiniteDepth;

  [[nodiscard]] bool has_similar_colour(const RaySample& other) const {
    constexpr float kColourTolerance = 0.02F;
    const auto apart = [&](size_t channel) { return std::abs(colour[channel] - other.colour[channel]); };
    return std::max({apart(0), apart(1), apart(2)}) < kColourTolerance;
  }
};

// The squares fade with distance, before they get small enough to shimmer.
Colour floor_colour(Vec2 at, double pixels_per_square) {
  constexpr double kFadingPixels = 4;
  const bool is_light = std::fmod(std::floor(at.x) + std::floor(at.y), 2) == 0;
  const auto grey =
      static_cast<float>(0.62 + (is_light ? 0.08 : -0.08) * std::min(pixels_per_square / kFadingPixels, 1.0));
  return {grey, grey, grey};
}

// A square of the picture. Its rays are tested only against the solids that reach into a cone round them.
class Tile {
 public:
  Tile(std::span<const Solid> solids, const Projection& projection, int left, int top)
      : projection_(projection), left_(left), top_(top) {
    std::vector<std::optional<Vec3>> rays;
    rays.reserve(kCorners * kCorners);
    for (int y = 0; y <= kTileSide; ++y) {
      for (int x = 0; x <= kTileSide; ++x) rays.push_back(projection.ray_through(pixel(x, y)));
    }
    cull_solids(solids, rays);
    corners_.reserve(rays.size());
    for (const std::optional<Vec3>& ray : rays) corners_.push_back(trace_ray(ray));
  }

  void paint(Picture& picture) const {
    for (int y = 0; y < std::min(kTileSide, picture.height - top_); ++y) {
      for (int x = 0; x < std::min(kTileSide, picture.width - left_); ++x) {
        const RaySample mean = mean_of_pixel(x, y);
        picture.at(left_ + x, top_ + y) = mean.colour;
        picture.depths[picture.index(left_ + x, top_ + y)] = static_cast<float>(mean.depth);
      }
    }
  }

 private:
  static constexpr size_t kCorners = kTileSide + 1;

  [[nodiscard]] Vec2 pixel(double x, double y) const { return {left_ + x, top_ + y}; }

  void cull_solids(std::span<const Solid> solids, std::span<const std::optional<Vec3>> rays) {
    Vec3 axis;
    for (const std::optional<Vec3>& ray : rays) axis = axis + ray.value_or(Vec3());
    axis = unit(axis);
    double cosine = 1;
    // At the rim of the lens, rays between the corners may go anywhere.
    for (const std::optional<Vec3>& ray : rays) cosine = std::min(cosine, ray ? dot(*ray, axis) : -1);
    const double sine = std::sqrt(std::max(1 - cosine * cosine, 0.0));
    for (const Solid& solid : solids) {
      const Vec3 offset = solid.bounding_sphere.centre - projection_.viewpoint().eye;
      const double outside = norm(cross(offset, axis)) * cosine - dot(offset, axis) * sine;
      if (cosine <= 0 || outside <= solid.bounding_sphere.radius) candidate_solids_.push_back(&solid);
    }
  }

  [[nodiscard]] RaySample trace_ray(const std::optional<Vec3>& along) const {
    constexpr Colour kSky = {0.74F, 0.83F, 0.92F};
    constexpr Vec3 kToLight = {{0.48, 0.36}, 0.8};
    if (!along) return {};
    const Ray ray = {projection_.viewpoint().eye, *along};
    double nearest = distance_to_height(ray, 0).value_or(kInfiniteDepth);
    Colour colour = kSky;
    if (nearest < kInfiniteDepth)
      colour = floor_colour(ray.at(nearest).xy, -along->z * projection_.focal_pixels() / nearest);
    for (const Solid* solid : candidate_solids_) {
      const std::optional<RayHit> hit = first_hit(*solid, ray);
      if (!hit || hit->distance >= nearest) continue;
      nearest = hit->distance;
      const double facing = dot(hit->normal, *along) < 0 ? 1 : -1;
      colour = {};
      add_colour(colour, solid->colour, 0.72 + 0.35 * facing * dot(hit->normal, kToLight));
    }
    return {colour, nearest * dot(*along, projection_.forward())};
  }

  // A pixel is the mean of its corners. Only one whose corners differ in colour is sampled with more rays.
  [[nodiscard]] RaySample mean_of_pixel(int x, int y) const {
    constexpr int kRaysPerSide = 3;
    const size_t first = static_cast<size_t>(y) * kCorners + static_cast<size_t>(x);
    const std::array<size_t, 4> corners = {first, first + 1, first + kCorners, first + kCorners + 1};
    RaySample mean;
    const auto add = [&](const RaySample& sample, double weight) {
      add_colour(mean.colour, sample.colour, weight);
      mean.depth = std::min(mean.depth, sample.depth);
    };
    if (std::ranges::all_of(corners,
                            [&](size_t corner) { return corners_[corner].has_similar_colour(corners_[first]); })) {
      for (const size_t corner : corners) add(corners_[corner], 0.25);
      return mean;
    }
    for (int row = 0; row < kRaysPerSide; ++row) {
      for (int column = 0; column < kRaysPerSide; ++column) {
        const Vec2 at = pixel(x + (column + 0.5) / kRaysPerSide, y + (row + 0.5) / kRaysPerSide);
        add(trace_ray(projection_.ray_through(at)), 1.0 / (kRaysPerSide * kRaysPerSide));
      }
    }
    return mean;
  }

  const Projection& projection_;
  int left_;
  int top_;
  std::vector<const Solid*> candidate_solids_;
  std::vector<RaySample> corners_;  // The samples at the corners of the tile's pixels, row by row.
};

}  // namespace

Picture render(std::span<const Solid> solids, const Projection& projection, std::optional<int> threads) {
  Picture picture(projection.width(), projection.height());
  for_each_job(static_cast<size_t>((picture.height + kTileSide - 1) / kTileSide), threads, [&](size_t row) {
    for (int left = 0; left < picture.width; left += kTileSide) {
      Tile(solids, projection, left, static_cast<int>(row) * kTileSide).paint(picture);
    }
  });
  return picture;
}

}  // namespace crowdcheck::sensing
