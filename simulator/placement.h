// Finds random positions for the people of a crowd, clear of the walls and of one another.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "simulator/site.h"

namespace crowdcheck {

// No centre is ever closer to a wall than this many metres, so its side of the wall is never in doubt.
inline constexpr double kLeastClearance = 0.002;

Vec2 point_in(const Box& box, RandomStream& random);

// The bodies placed so far, hashed by cell so that placing a crowd takes linear time.
class Occupancy {
 public:
  // Empties it, ready for about `count` bodies of at most `largest_radius`.
  void reset(size_t count, double largest_radius);
  void add(const Circle& body);
  void keep_first(size_t count);
  [[nodiscard]] size_t size() const { return bodies_.size(); }
  [[nodiscard]] bool is_free(const Circle& body) const;

 private:
  [[nodiscard]] size_t bucket(double column, double row) const;

  double per_cell_ = 1;
  std::vector<Circle> bodies_;
  std::vector<int> first_;  // For each bucket, its latest body, or -1.
  std::vector<int> next_;   // For each body, the one before it in its bucket, or -1.
};

class Placer {
 public:
  Placer(const Site& site, const Role& role, Occupancy& occupancy);

  // Gives each of `bodies` a centre, uniformly among the free positions, and adds it to the hash grid. A body whose
  // `beside` is set goes next to the one before it if there is room. Returns false, and adds none, if it gives up.
  bool scatter(std::span<Circle> bodies, std::span<const char> beside, int attempts, RandomStream& random);

  // The same for a crowd that is too dense for that. It chooses at random among the points of a hexagonal lattice for
  // bodies of `radius`, which is moved by `shift` times its spacing.
  bool pack(std::span<Circle> bodies, double radius, Vec2 shift, RandomStream& random);

 private:
  [[nodiscard]] bool suits(const Circle& body) const;
  [[nodiscard]] std::optional<Vec2> spot_beside(const Circle& companion, double radius, RandomStream& random) const;
  [[nodiscard]] std::vector<Vec2> lattice(double radius, Vec2 shift) const;

  const Site& site_;
  const Role& role_;
  const Shape& zone_;
  Box bounds_;
  Occupancy& occupancy_;
};

}  // namespace crowdcheck
