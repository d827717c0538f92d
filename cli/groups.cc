// crowdcheck groups: who walks with whom.
#include <fmt/format.h>

#include <algorithm>

#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/reporting.h"
#include "io/files.h"
#include "io/inference_report.h"
#include "io/track_csv.h"

namespace crowdcheck::cli {
namespace {

GroupMethod group_method_named(const std::string& name) {
  const std::vector<std::string> known(kGroupMethodNames.begin(), kGroupMethodNames.end());
  const auto found = std::ranges::find(known, name);
  if (found != known.end()) return static_cast<GroupMethod>(found - known.begin());
  throw Error(
      fmt::format("--method must be one of {}, not '{}'{}", fmt::join(known, ", "), name, did_you_mean(name, known)));
}

class GroupsCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"groups",
            "Find who walks with whom in a recording",
            {"tracks.csv -o groups.txt", "obsmat.txt --at 647", "obsmat.txt --method kmeans --truth groups.txt"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    reporting_.declare(table);
    table.add({"-o,--output", "FILE", "Also write the groups as a file that --groups takes"}, output_);
    table.begin_section("Groups");
    table.add({"TRACKS", "", "A file of tracks or detections; - for standard input"}, path_);
    table.add({"--method", "NAME", fmt::format("One of {} (the first)", fmt::join(kGroupMethodNames, ", "))}, method_);
    table.add({"--at", "SECONDS", "The groups at this time, from the past alone (over the whole recording)"},
              options_.until);
    table.add({"--truth", "FILE", "Score the answer against this group file"}, truth_);
    declare_track_options(table, options_);
  }

  ExitCode run(const std::string& program, const OptionTable& table) override {
    common_.apply();
    if (common_.json && output_ == "-") throw Error("--json takes standard output, so -o needs a file");
    const GroupMethod method = group_method_named(method_);
    io::GroupsReport report;
    Tracks tracks = io::read_tracks(io::read_source(path_), options_, report.warnings);
    if (!truth_.empty()) io::assign_groups(io::read_source(truth_), tracks, report.warnings);
    reporting_.prepare(program, "groups", table);
    find(tracks, method, report);
    print_warnings(report.warnings);
    reporting_.deliver([&](const io::PageHead& head) { return io::groups_page(head, report, std::move(tracks)); },
                       [&] { show(report); });
    return ExitCode::kDone;
  }

 private:
  void show(const io::GroupsReport& report) const {
    if (!output_.empty()) {
      write_output(output_, [&](const WritePiece& write) { write(io::group_file_text(report.named_groups())); });
    }
    if (output_ != "-") print(common_.json ? io::to_json(report) : io::to_text(report, wants_colour()));
  }

  void find(const Tracks& tracks, GroupMethod method, io::GroupsReport& report) const {
    report.version = CROWDCHECK_VERSION;
    report.method = method_;
    IdGroups truth = truth_.empty() ? IdGroups() : labelled_groups(tracks);
    if (options_.until) {
      const size_t frame = io::frame_at(tracks, options_.until, path_);
      report.time = tracks.frames[frame].time;
      report.people_considered = tracks.frames[frame].sightings.size();
      report.grouping = find_groups_at(tracks, frame, method);
      truth = groups_in_view(truth, tracks.frames[frame]);
    } else {
      report.people_considered = tracks.people.size();
      report.grouping = find_groups(tracks, method);
    }
    if (!truth_.empty()) report.score = score_groups(report.grouping, truth, report.people_considered);
    report.people = tracks.people;
  }

  CommonArguments common_;
  Reporting reporting_;
  std::string path_;
  std::string method_ = "auto";
  std::string truth_;
  std::string output_;
  io::TrackOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_groups_command() { return std::make_unique<GroupsCommand>(); }

}  // namespace crowdcheck::cli
