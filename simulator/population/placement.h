// Finds random positions for the people of a crowd, clear of the walls and of one another.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "simulator/scene/prepared_site.h"

namespace crowdcheck {

// No centre is ever closer to a wall than this many metres, so its side of the wall is never in doubt.
inline constexpr double kMinWallClearance = 0.002;

Vec2 random_point_in(const Box& box, RandomStream& random);

// The bodies placed so far, hashed by cell so that placing a crowd takes linear time.
class BodyHashGrid {
 public:
  // Empties it, ready for about `count` bodies of at most `largest_radius`.
  void reset(size_t count, double largest_radius);
  void add(const Circle& body);
  void truncate(size_t count);
  [[nodiscard]] size_t size() const { return bodies_.size(); }
  [[nodiscard]] bool is_free(const Circle& body) const;

 private:
  [[nodiscard]] size_t bucket(double column, double row) const;

  double per_cell_ = 1;
  std::vector<Circle> bodies_;
  std::vector<int> bucket_heads_;  // For each bucket, its latest body, or -1.
  std::vector<int> next_;          // For each body, the one before it in its bucket, or -1.
};

class CrowdPlacer {
 public:
  CrowdPlacer(const PreparedSite& site, const Role& role, BodyHashGrid& placed_bodies);

  // Gives each of `bodies` a centre, uniformly among the free positions, and adds it to the hash grid. A body whose
  // `beside` is set goes next to the one before it if there is room. Returns false, and adds none, if it gives up.
  bool place_at_random(std::span<Circle> bodies, std::span<const char> beside, int attempts, RandomStream& random);

  // The same for a crowd that is too dense for that. It chooses at random among the points of a hexagonal lattice for
  // bodies of `radius`, which is moved by `shift` times its spacing.
  bool place_on_lattice(std::span<Circle> bodies, double radius, Vec2 shift, RandomStream& random);

 private:
  [[nodiscard]] bool is_valid_position(const Circle& body) const;
  [[nodiscard]] std::optional<Vec2> position_beside(const Circle& companion, double radius, RandomStream& random) const;
  [[nodiscard]] std::vector<Vec2> lattice_positions(double radius, Vec2 shift) const;

  const PreparedSite& site_;
  const Role& role_;
  const Shape& zone_;
  Box bounds_;
  BodyHashGrid& placed_bodies_;
};

}  // namespace crowdcheck
