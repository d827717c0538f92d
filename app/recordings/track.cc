#include "app/recordings/track.h"

#include "app/common/outputs.h"
#include "io/files/files.h"
#include "io/files/inputs.h"
#include "io/tracks/export/track_csv.h"

namespace crowdcheck::app {

report::TrackReport track(const TrackRequest& request, JobContext& context) {
  apply(request.settings);
  report::TrackReport report;
  const io::DecodingWarningScope decoding(report.warnings);
  report.version = CROWDCHECK_VERSION;
  if (request.output != "-") report.file = request.output;
  report.tracks = io::track_detections(io::read_source(request.detections), request.track_options, report.warnings);
  context.warn(report.warnings);
  if (request.output) {
    write_output(*request.output, context, [&](const WritePiece& write) { io::write_track_csv(report.tracks, write); });
  }
  return report;
}

}  // namespace crowdcheck::app
