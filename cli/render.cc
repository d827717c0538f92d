// crowdcheck render: what a scene's cameras see of one run, as pictures or as detections.
#include <fmt/format.h>

#include "base/clock.h"
#include "checker/options.h"
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/signals.h"
#include "io/camera/camera_formats.h"
#include "io/frame_files.h"
#include "io/render_report.h"

namespace crowdcheck::cli {
namespace {

using sensing::HeadDetection;
using sensing::Stage;
using sensing::VirtualCamera;

// All of them if none is named.
std::vector<size_t> cameras_named(const std::vector<std::string>& wanted, const Scene& scene, const std::string& path) {
  if (!scene.cameras || scene.cameras->devices.empty()) throw Error(fmt::format("{} has no 'cameras'", path));
  std::vector<std::string> names;
  std::vector<size_t> chosen;
  for (const Camera& camera : scene.cameras->devices) {
    if (wanted.empty() || std::ranges::count(wanted, camera.name) > 0) chosen.push_back(names.size());
    names.push_back(camera.name);
  }
  for (const std::string& name : wanted) {
    if (std::ranges::count(names, name) > 0) continue;
    throw Error(fmt::format("{} has no camera '{}', only {}", path, name, fmt::join(names, ", ")));
  }
  return chosen;
}

io::StreamGoal stream_goal_of(const std::string& user, const Scene& scene) {
  const auto person = std::ranges::find(scene.people, user, &Person::name);
  if (person == scene.people.end()) throw Error(fmt::format("--user: nobody among the 'people' is called '{}'", user));
  if (person->goals.size() != 1) {
    throw Error(person->where, fmt::format("the planner's stream needs '{}' to have exactly one goal", user));
  }
  const Goal& goal = person->goals.front();
  return goal.zone ? io::StreamGoal(scene.zones[*goal.zone].name) : goal.point.centre();
}

class RenderCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"render",
            "Write what a scene's cameras see of one run, as PNG frames or as detections",
            {"examples/lobby.yaml --camera door --duration 2 --draw-boxes -o frames",
             "examples/lobby.yaml --format detections -o detections.csv",
             "examples/lobby.yaml --format stream --user ada"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.add({"--camera", "NAME", "A camera of the scene; detections may come from several (all)"}, cameras_);
    table.add({"--format", "NAME", "frames, detections for track, or stream for plan --stream (frames)"}, format_);
    table.add({"--duration", "SECONDS", "How much of the run to film (the scene's duration)"}, duration_);
    table.add({"--frame-rate", "N", "Frames a second, as nearly as the scene's step allows (10)"}, fps_);
    table.add({"--run", "K", "The run's number, as check gives it (0)"}, run_);
    table.add({"--branches", "LIST", "Where the run changes its random numbers, as splitting gives it"}, branches_);
    table.add({"--draw-boxes", "", "Draw the ground-truth boxes on the frames"}, draws_boxes_);
    table.add({"--user", "NAME", "The person of the scene whom the stream is for"}, user_);
    table.add({"-o,--output", "PATH", "The folder for frames, or the file for the rest (standard output)"}, output_);
    arguments_.declare(table);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    require_no_properties_at(arguments_.path, "scene");
    validate();
    scene_ = arguments_.load(report_.warnings);
    filming_.cameras = cameras_named(cameras_, scene_, arguments_.path);
    model_ = make_model(scene_, report_.warnings);
    choose_frames();
    print_warnings(report_.warnings);
    if (format_ == "frames") {
      write_frames();
    } else {
      report_.detections = 0;
      write_output(output_, [&](const WritePiece& write) { user_.empty() ? write_table(write) : write_stream(write); });
      if (report_.detections == 0) warn_of_no_detections();
    }
    if (common_.json) print_report();
    return ExitCode::kDone;
  }

 private:
  static constexpr double kUsualFps = 10;
  static constexpr Range kFpsRange = {1e-3, 1e4};
  static constexpr int64_t kMostPictures = 100000;

  void validate() const {
    const std::vector<std::string> formats = {"frames", "detections", "stream"};
    if (std::ranges::count(formats, format_) == 0) {
      throw Error(fmt::format("--format must be one of {}, not '{}'{}", fmt::join(formats, ", "), format_,
                              did_you_mean(format_, formats)));
    }
    const auto require_within = [](std::string_view option, std::optional<double> value, Range range) {
      if (!value || (*value >= range.least && *value <= range.most)) return;
      throw Error(fmt::format("{} must be from {} to {}, not {}", option, range.least, range.most, *value));
    };
    require_within("--duration", duration_, kTimeRange);
    require_within("--frame-rate", fps_, kFpsRange);
    if (run_ >= checker::kMostRuns) throw Error(fmt::format("--run must be below {}", checker::kMostRuns));
    if ((format_ == "stream") == user_.empty()) throw Error("--format stream and --user NAME go together");
    if (draws_boxes_ && format_ != "frames") throw Error("--draw-boxes is only for --format frames");
    if (format_ == "frames" && output_ == "-") throw Error("frames need a folder; give one with -o FOLDER");
    if (common_.json && output_ == "-") throw Error("--json takes standard output, so the detections need -o FILE");
  }

  // A frame shows a state, and nothing is made up between two.
  void choose_frames() {
    const std::optional<double> seconds = duration_ ? duration_ : scene_.duration;
    if (!seconds) throw Error(fmt::format("{} has no duration; give one with --duration SECONDS", arguments_.path));
    const double step = model_->step();
    filming_.seed = common_.seed;
    filming_.run = run_;
    filming_.run.branches = parse_branches(branches_);
    filming_.last_state = last_state_by(*seconds, step);
    filming_.states_a_frame = std::max<int64_t>(std::llround(1 / (fps_.value_or(kUsualFps) * step)), 1);
    report_.duration = *seconds;
    report_.fps = 1 / time_of_state(filming_.states_a_frame, step);
    if (fps_ && std::abs(report_.fps / *fps_ - 1) > 1e-3) {
      report_.warnings.push_back(
          fmt::format("the scene's step of {:g} s allows {:g} frames a second, not {:g}", step, report_.fps, *fps_));
    }
  }

  void write_frames() {
    if (filming_.cameras.size() != 1) throw Error("frames are of one camera; choose it with --camera NAME");
    if (const int64_t count = filming_.last_state / filming_.states_a_frame + 1; count > kMostPictures) {
      throw Error(
          fmt::format("that is {} frames, and the most is {}; lower --duration or --frame-rate", count, kMostPictures));
    }
    const Camera& device = scene_.cameras->devices[filming_.cameras.front()];
    const InterruptFlag interrupt;
    io::FrameFolder folder(output_, device, filming_, report_.fps);
    const auto add_frame = [&](double time, const Stage& stage, std::span<VirtualCamera> cameras) {
      sensing::Picture picture = cameras.front().photograph(stage, common_.threads);
      const sensing::Projection projection = cameras.front().projection();
      const auto figures = sensing::figures_in_view(stage, projection, device.optics.detecting);
      if (draws_boxes_) io::draw_boxes(picture, figures);
      folder.add(time, picture, projection, figures);
      ++report_.frames;
    };
    sensing::film(scene_, *model_, filming_, add_frame, [&] {
      if (!interrupt.raised()) return;
      folder.finish();  // The frames so far keep their ground truth.
      throw Interrupted();
    });
    folder.finish();
  }

  void write_table(const WritePiece& write) {
    write(io::kDetectionsHeading);
    const auto add_rows = [&](double time, const Stage& stage, std::span<VirtualCamera> cameras) {
      for (const VirtualCamera& camera : cameras) {
        const std::vector<HeadDetection> detections = camera.detect(stage);
        write(io::detection_rows(time, camera.camera().name, detections));
        count_detections(detections.size());
      }
      ++report_.frames;
    };
    sensing::film(scene_, *model_, filming_, add_rows, [&] { write({}); });
  }

  void write_stream(const WritePiece& write) {
    const io::StreamGoal goal = stream_goal_of(user_, scene_);
    const auto add_line = [&](double time, const Stage& stage, std::span<VirtualCamera> cameras) {
      const auto user = std::ranges::find(stage.figures(), user_, &sensing::Figure::id);
      if (user == stage.figures().end()) return;
      std::vector<std::vector<Vec2>> views(cameras.size());
      for (size_t k = 0; k < cameras.size(); ++k) {
        for (const HeadDetection& detection : cameras[k].detect(stage)) {
          if (detection.figure != &*user) views[k].push_back(detection.at);
        }
      }
      const std::vector<Vec2> people = sensing::merge_views(views);
      write(io::camera_view_line(time, *user, goal, people));
      count_detections(people.size());
      ++report_.frames;
    };
    sensing::film(scene_, *model_, filming_, add_line, [&] { write({}); });
  }

  void count_detections(size_t more) { report_.detections = report_.detections.value_or(0) + more; }

  void warn_of_no_detections() {
    const std::string warning =
        "nobody was detected; look at a frame, and at the heads' sizes in its boxes.json against 'detection.head'";
    print_warnings({warning});
    report_.warnings.push_back(warning);
  }

  void print_report() {
    report_.provenance = common_.provenance(scene_);
    report_.run = run_;
    report_.output = output_;
    for (const size_t index : filming_.cameras) report_.cameras.push_back(scene_.cameras->devices[index].name);
    print(io::to_json(report_));
  }

  CommonArguments common_;
  SceneArguments arguments_;
  std::vector<std::string> cameras_;
  std::string format_ = "frames";
  std::optional<double> duration_;
  std::optional<double> fps_;
  uint64_t run_ = 0;
  std::string branches_;
  bool draws_boxes_ = false;
  std::string user_;
  std::string output_ = "-";

  Scene scene_;
  std::unique_ptr<CrowdModel> model_;
  sensing::Filming filming_;
  io::RenderReport report_;
};

}  // namespace

std::unique_ptr<Command> make_render_command() { return std::make_unique<RenderCommand>(); }

}  // namespace crowdcheck::cli
