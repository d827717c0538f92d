// The JSON of `draw`, which counts what the picture shows.
#include "io/drawing.h"
#include "io/json_parts.h"

namespace crowdcheck::io {

std::string drawing_json(const Drawing& drawing, const std::string& version, const std::string& file,
                         const Warnings& warnings) {
  return json_text({{"format", kReportFormat},
                    {"version", version},
                    {"file", file},
                    {"walls", drawing.scene.walls.size()},
                    {"obstacles", drawing.scene.obstacles.size()},
                    {"semi_obstacles", drawing.scene.semi_obstacles.size()},
                    {"zones", drawing.scene.zones.size()},
                    {"cameras", drawing.views.size()},
                    {"people", drawing.people.size()},
                    {"routes", drawing.routes.size()},
                    {"tracks", drawing.tracks.size()},
                    {"warnings", warnings}});
}

}  // namespace crowdcheck::io
