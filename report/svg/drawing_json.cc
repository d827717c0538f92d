// The JSON of `draw`, which counts what the picture shows.
#include "report/common/json.h"
#include "report/svg/drawing.h"

namespace crowdcheck::report {

std::string drawing_json(const Drawing& drawing, const std::string& version, const std::string& file,
                         const Warnings& warnings) {
  return json_text({{"format", kReportFormat},
                    {"version", version},
                    {"file", file},
                    {"walls", drawing.scene.walls.size()},
                    {"obstacles", drawing.scene.obstacles.size()},
                    {"semi_obstacles", drawing.scene.semi_obstacles.size()},
                    {"zones", drawing.scene.zones.size()},
                    {"cameras", drawing.camera_footprints.size()},
                    {"people", drawing.people.size()},
                    {"routes", drawing.routes.size()},
                    {"tracks", drawing.tracks.size()},
                    {"warnings", warnings}});
}

}  // namespace crowdcheck::report
