#include "app/recordings/anomalies.h"

#include <fmt/core.h>

#include "app/common/validation.h"
#include "io/files/files.h"
#include "io/files/inputs.h"
#include "io/weights/weights_file.h"
#include "io/weights/weights_provenance.h"

namespace crowdcheck::app {

report::AnomalyReport anomalies(const AnomaliesRequest& request, JobContext& context) {
  apply(request.settings);
  require_finite("--at", request.at);
  require_finite("--threshold", request.threshold);
  if (request.threshold <= 0 || request.threshold >= 1) {
    throw Error(fmt::format("--threshold must be above 0 and below 1, not {}", request.threshold));
  }
  const sensing::AnomalyDetector detector(
      request.detector.empty() ? nullptr : std::make_shared<const Weights>(io::read_weights(request.detector)));
  report::AnomalyReport report;
  const io::DecodingWarningScope decoding(report.warnings);
  report.version = CROWDCHECK_VERSION;
  report.weights = io::weights_digest(detector.weights());
  report.threshold = request.threshold;
  report.top = request.top;
  io::TrackOptions options = request.track_options;
  options.until = request.at;
  const Tracks tracks = io::read_tracks(io::read_source(request.tracks), options, report.warnings);
  std::span<const Frame> frames = tracks.frames;
  report.people = tracks.people.size();
  if (request.at) {
    frames = frames.subspan(io::find_observed_frame(tracks, request.at, request.tracks), 1);
    report.time = frames.front().time;
    report.people = frames.front().sightings.size();
  }
  report.ranking = sensing::rank_people(detector, tracks, frames, request.threshold);
  if (report.ranking.empty()) {
    report.warnings.push_back(fmt::format("{}: nobody has been in view for the {:.1f} s of a window", request.tracks,
                                          sensing::kWindowSeconds));
  }
  context.warn(report.warnings);
  return report;
}

}  // namespace crowdcheck::app
