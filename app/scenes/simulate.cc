#include "app/scenes/simulate.h"

#include "app/common/outputs.h"
#include "base/clock.h"
#include "io/run_csv.h"
#include "io/track_export.h"
#include "models/crowd_model.h"

namespace crowdcheck::app {
namespace {

// Scripts rely on getting CSV under names such as run.txt, so only a database is told by its extension.
io::TrackFormat run_format_of(const SimulateRequest& request) {
  if (!request.format.empty()) return io::track_format_named(request.format);
  const bool is_database = io::track_format_of_extension(request.output) == io::TrackFormat::kJupedsim;
  return is_database ? io::TrackFormat::kJupedsim : io::TrackFormat::kCsv;
}

}  // namespace

io::SimulateReport simulate(const SimulateRequest& request, JobContext& context) {
  apply(request.settings);
  const Lineage run = lineage_of(request.run);
  const io::TrackFormat format = run_format_of(request);
  Warnings warnings;
  const Scene scene = load_scene(request.scene, warnings);
  const double seconds = duration_of(request.run, scene, request.scene.path);
  const std::unique_ptr<CrowdModel> model = make_model(scene, warnings);
  context.warn(warnings);

  const uint64_t seed = request.settings.seed;
  const int64_t last_state = last_state_by(seconds, model->step());
  Warnings export_warnings;
  write_output(request.output, context, [&](const WritePiece& write) {
    if (format == io::TrackFormat::kCsv) return io::write_run_csv(*model, seed, run, last_state, write);
    io::export_tracks(io::tracks_of_run(*model, seed, run, last_state, [&] { write({}); }),
                      {scene.walls, scene.obstacles}, format, request.output, write, export_warnings);
  });
  context.warn(export_warnings);
  warnings.insert(warnings.end(), export_warnings.begin(), export_warnings.end());
  return {provenance_of(scene, request.settings), request.run.run, seconds, request.output, warnings};
}

}  // namespace crowdcheck::app
