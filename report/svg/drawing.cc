#include "report/svg/drawing.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/files/files.h"
#include "io/maps/map_file.h"
#include "models/crowd_model.h"
#include "models/sensing/cameras/camera_controller.h"
#include "simulator/scene/prepared_site.h"

namespace crowdcheck::report {
namespace {

constexpr size_t kMaxDrawnRoutes = 500;
constexpr size_t kMaxDrawnSightings = 200000;

// Follows the route from `from` through every leg. Returns no points if there is no route.
std::vector<Vec2> shortest_route_points(const PreparedSite& site, const Itinerary& itinerary, Vec2 from) {
  constexpr size_t kMaxTurns = 10000;
  std::vector<Vec2> points = {from};
  for (const ItineraryLeg& leg : itinerary.legs) {
    if (leg.zone && contains(site.scene().zones[*leg.zone].shape, points.back())) continue;
    for (bool has_arrived = false; !has_arrived;) {
      const Waypoint* waypoint = leg.route->next_waypoint(points.back());
      if (waypoint == nullptr || points.size() > kMaxTurns) return {};
      points.push_back(waypoint->closest_point(points.back()));
      // The last waypoint of a circular zone is its centre, where the distance that remains is negative.
      has_arrived = waypoint->remaining_metres <= 0;
    }
  }
  for (Vec2& point : points) point += site.origin();
  return points;
}

// A crowd's routes are those of a few of its members, or from the middle of its zone if none is there yet.
std::vector<Vec2> route_start_points(const PreparedSite& site, const Role& role, const std::vector<Vec2>& members) {
  constexpr size_t kMembersWithRoutes = 4;
  if (role.person != nullptr) return {role.person->at.centre()};
  const Box box = bounds(site.scene().zones[role.crowd->zone].shape);
  if (members.empty()) return {0.5 * (box.low + box.high)};
  std::vector<Vec2> starts;
  const size_t count = std::min(members.size(), kMembersWithRoutes);
  for (size_t k = 0; k < count; ++k) starts.push_back(members[k * members.size() / count] - site.origin());
  return starts;
}

void add_routes(const PreparedSite& site, std::map<std::string, std::vector<Vec2>>& crowds, Drawing& drawing,
                Warnings& warnings) {
  for (const Role& role : site.roles()) {
    if (drawing.routes.size() >= kMaxDrawnRoutes) {
      warnings.push_back(fmt::format("only the first {} routes are drawn", drawing.routes.size()));
      return;
    }
    for (const Goal& goal : role.traits->goals) {
      const auto centre = [](const RandomVec2& point) { return point.centre(); };
      const Itinerary itinerary = site.itinerary_through(role, goal, itinerary_points(*role.traits, goal, centre));
      for (const Vec2 start : route_start_points(site, role, crowds[role.traits->name])) {
        std::vector<Vec2> points = shortest_route_points(site, itinerary, start);
        if (points.size() > 1) drawing.routes.push_back({role.traits->group, role.crowd != nullptr, std::move(points)});
      }
    }
  }
}

void add_people(uint64_t seed, Drawing& drawing, Warnings& warnings) {
  const Scene& scene = drawing.scene;
  for (const Person& person : scene.people) {
    const Vec2 velocity = person.direction ? unit(person.direction->centre()) : person.velocity.centre();
    drawing.people.push_back({person.name, person.group, {person.at.centre(), person.radius.centre()}, velocity});
  }
  if (scene.people.empty() && scene.crowds.empty()) return;
  try {
    std::map<std::string, std::vector<Vec2>> crowds;
    make_model(scene, warnings)->replay(seed, 0, 0, [&](double /*time*/, std::span<const PersonState> people) {
      for (const PersonState& person : people) {
        if (person.crowd.empty()) continue;
        drawing.people.push_back({"", person.group, {{person.x, person.y}, person.radius}, {}});
        crowds[person.crowd].push_back({person.x, person.y});
      }
    });
    Warnings duplicate_warnings;
    add_routes(PreparedSite(scene, duplicate_warnings), crowds, drawing, warnings);
  } catch (const Error& error) {
    warnings.push_back(
        fmt::format("crowds and routes are not drawn, since this cannot be simulated: {}", error.what()));
  }
}

std::vector<std::vector<Vec2>> recorded_paths(const Tracks& tracks) {
  size_t sightings = 0;
  for (const Frame& frame : tracks.frames) sightings += frame.sightings.size();
  std::vector<std::vector<Vec2>> paths(tracks.people.size());
  for (size_t k = 0; k < tracks.frames.size(); k += 1 + sightings / kMaxDrawnSightings) {
    for (const PersonSighting& sighting : tracks.frames[k].sightings) {
      paths[static_cast<size_t>(sighting.person)].push_back(sighting.position);
    }
  }
  std::erase_if(paths, [](const std::vector<Vec2>& path) { return path.size() < 2; });
  return paths;
}

std::vector<std::vector<Vec2>> compute_camera_footprints(const Scene& scene) {
  if (!scene.cameras) return {};
  sensing::CameraController controller(scene);
  controller.update({}, 0);
  std::vector<std::vector<Vec2>> footprints(scene.cameras->devices.size());
  for (size_t k = 0; k < footprints.size(); ++k) footprints[k] = controller.footprint(k);
  return footprints;
}

}  // namespace

std::vector<Zone> zones_and_object_squares(const Scene& scene) {
  constexpr Vec2 kObjectHalfSizeMetres = {0.25, 0.25};
  std::vector<Zone> places = scene.zones;
  for (const SceneObject& object : scene.objects) {
    places.push_back(
        {object.name, rectangle(object.at - kObjectHalfSizeMetres, object.at + kObjectHalfSizeMetres), object.where});
  }
  return places;
}

Drawing read_drawing(const std::shared_ptr<const Source>& source, const io::SceneOptions& options, uint64_t seed,
                     Warnings& warnings) {
  Drawing drawing;
  if (io::looks_like_map(*source)) {
    drawing.scene = io::read_scene(io::make_source(source->name + ".yaml", "{}"), options, warnings);
    io::FloorMap map = io::read_map(source);
    std::ranges::move(map.walls, std::back_inserter(drawing.scene.walls));
    std::ranges::move(map.obstacles, std::back_inserter(drawing.scene.obstacles));
  } else {
    drawing.scene = io::read_scene(source, options, warnings);
    // The people of a scene file, observed ones included, have a position in its text. So if one has none, the source
    // is a track file.
    const auto is_recorded = [&](const Person& person) { return person.observed && person.where.source != source; };
    if (std::ranges::any_of(drawing.scene.people, is_recorded)) {
      Warnings duplicate_warnings;
      drawing.tracks = recorded_paths(io::read_tracks(source, options.tracks, duplicate_warnings));
    }
  }
  add_people(seed, drawing, warnings);
  drawing.camera_footprints = compute_camera_footprints(drawing.scene);
  return drawing;
}

}  // namespace crowdcheck::report
