// The picture that `draw` makes of a scene: its floor plan, its people and the routes that they will take.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/scene/scene_file.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::report {

struct Drawing {
  struct PersonMarker {
    std::string name;  // Empty for a member of a crowd.
    std::string group;
    Circle body;
    Vec2 velocity;
  };
  struct RoutePath {
    std::string group;
    bool belongs_to_crowd = false;
    std::vector<Vec2> points;
  };

  Scene scene;
  std::vector<PersonMarker> people;
  std::vector<RoutePath> routes;
  std::vector<std::vector<Vec2>> tracks;             // The trajectories, if the input is a recording.
  std::vector<std::vector<Vec2>> camera_footprints;  // The floor that each camera sees at the start.
};

// Reads a scene, a map or a track file. Crowds stand as in run 0 of `seed`. A scene that cannot be simulated is drawn
// as far as possible, with a warning, since a picture helps to find the cause. Throws Error if the source cannot be
// read.
Drawing read_drawing(const std::shared_ptr<const Source>& source, const io::SceneOptions& options, uint64_t seed,
                     Warnings& warnings);

// Returns the zones, and a small square for each object.
std::vector<Zone> zones_and_object_squares(const Scene& scene);

// The SVG has its own background, and no style sheet or script.
std::string to_svg(const Drawing& drawing, const std::string& title);

// Returns what `draw --json` prints.
std::string drawing_json(const Drawing& drawing, const std::string& version, const std::string& file,
                         const Warnings& warnings);

}  // namespace crowdcheck::report
