#include "app/recordings/groups.h"

#include "app/common/validation.h"
#include "io/files/files.h"
#include "io/files/inputs.h"
#include "io/tracks/export/track_csv.h"

namespace crowdcheck::app {
namespace {

void find_and_score(const GroupsRequest& request, const Tracks& tracks, GroupMethod method,
                    report::GroupsReport& report) {
  IdGroups truth = request.truth.empty() ? IdGroups() : labelled_groups(tracks);
  if (request.at) {
    const size_t frame = io::find_observed_frame(tracks, request.at, request.tracks);
    report.time = tracks.frames[frame].time;
    report.people_considered = tracks.frames[frame].sightings.size();
    report.grouping = find_groups_at(tracks, frame, method);
    truth = groups_in_view(truth, tracks.frames[frame]);
  } else {
    report.people_considered = tracks.people.size();
    report.grouping = find_groups(tracks, method);
  }
  if (!request.truth.empty()) report.score = score_groups(report.grouping, truth, report.people_considered);
  report.people = tracks.people;
}

}  // namespace

JobResult<report::GroupsReport> groups(const GroupsRequest& request, JobContext& context) {
  apply(request.settings);
  require_finite("--at", request.at);
  const auto method = static_cast<GroupMethod>(
      require_one_of("--method", request.method, {kGroupMethodNames.begin(), kGroupMethodNames.end()}));
  JobResult<report::GroupsReport> result;
  report::GroupsReport& report = result.report;
  const io::DecodingWarningScope decoding(report.warnings);
  report.version = CROWDCHECK_VERSION;
  report.method = request.method;
  io::TrackOptions options = request.track_options;
  options.until = request.at;
  Tracks tracks = io::read_tracks(io::read_source(request.tracks), options, report.warnings);
  if (!request.truth.empty()) io::assign_groups(io::read_source(request.truth), tracks, report.warnings);
  require_writable(request.page, {{"--output", request.output}});
  find_and_score(request, tracks, method, report);
  context.warn(report.warnings);

  if (request.page.is_wanted()) {
    result.try_to(
        [&] { write_file(request.page.path, report::groups_page(request.page.head, report, std::move(tracks))); });
  }
  if (!request.output.empty()) {
    write_output(request.output, context,
                 [&](const WritePiece& write) { write(io::group_file_text(report.groups_as_ids())); });
  }
  return result;
}

}  // namespace crowdcheck::app
