// A scene made ready to simulate. Its walls are indexed, its routes are found, and its people are checked against both.
// All the threads that simulate the scene share one such object.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "simulator/routing/route.h"
#include "simulator/scene/origin.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {

// One part of a walk. It ends on entering `zone` or, if there is none, within `arrival_radius` of `point`.
struct ItineraryLeg {
  std::shared_ptr<const Route> route;
  std::optional<size_t> zone;
  Vec2 point;
  double arrival_radius = 0;
};

struct Itinerary {
  std::vector<ItineraryLeg> legs;  // The `via` points, then the goal.
  bool is_persistent = true;       // Made once for the site, and not for one run.
};

// One entry of the scene's people or crowds, with what all the people who are drawn for it have in common.
struct Role {
  const PersonTraits* traits = nullptr;
  const Person* person = nullptr;  // One of these two is null.
  const Crowd* crowd = nullptr;
  uint32_t first_identity = 0;             // Each person has an identity, which names their random streams.
  std::optional<uint32_t> group;           // The identity of the first member of its named group.
  const VisibilityGraph* graph = nullptr;  // The graph for its size of body, or null if it has no goal.
  std::vector<std::shared_ptr<const Itinerary>> itineraries;  // One for each goal, or null if a point is random.
  bool has_unreachable_part = false;                          // Part of a crowd's zone has no route to a goal.
};

class PreparedSite {
 public:
  // Throws Error for a person inside an obstacle, a goal that cannot be reached or a crowd that cannot fit.
  PreparedSite(const Scene& scene, Warnings& warnings);
  PreparedSite(const PreparedSite&) = delete;
  PreparedSite& operator=(const PreparedSite&) = delete;

  [[nodiscard]] Vec2 origin() const { return origin_; }
  [[nodiscard]] const Scene& scene() const { return scene_; }  // Relative to the origin.
  [[nodiscard]] const Walls& walls() const { return walls_; }
  [[nodiscard]] const std::vector<Role>& roles() const { return roles_; }  // The people, then the crowds.

  // The itinerary to a role's goal through `points`, which are its `via` points and, if the goal is not a zone, the
  // goal.
  [[nodiscard]] Itinerary itinerary_through(const Role& role, const Goal& goal, const std::vector<Vec2>& points) const;

  // Whether every leg can be walked, setting out from a point.
  [[nodiscard]] bool can_walk(const Itinerary& itinerary, Vec2 from) const;

 private:
  void add_roles();
  void plan_routes(Role& role);

  Vec2 origin_;
  Scene scene_;
  Walls walls_;
  std::vector<Role> roles_;
  std::map<long, VisibilityGraph> graphs_;  // By body radius in centimetres.

  // The routes by size of body and by zone or point. Many people share a few goals.
  using RouteKey = std::tuple<const VisibilityGraph*, std::optional<size_t>, double, double>;
  std::map<RouteKey, std::shared_ptr<const Route>> routes_;
};

// "person 'ann'" or "crowd 'commuters'", for messages.
std::string describe_role(const Role& role);

// The points that PreparedSite::itinerary_through takes, each chosen by `choose` from its distribution.
template <typename Choose>
std::vector<Vec2> itinerary_points(const PersonTraits& traits, const Goal& goal, Choose choose) {
  std::vector<Vec2> points;
  for (const RandomVec2& via : traits.via) points.push_back(choose(via));
  if (!goal.zone) points.push_back(choose(goal.point));
  return points;
}

}  // namespace crowdcheck
