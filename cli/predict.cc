// crowdcheck predict: where people will be.
#include <fmt/core.h>

#include <algorithm>

#include "base/clock.h"
#include "checker/watch.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/reporting.h"
#include "cli/signals.h"
#include "cli/site_arguments.h"
#include "io/files.h"
#include "io/report/forecasting/predict_report.h"

namespace crowdcheck::cli {
namespace {

class PredictCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"predict",
            "Forecast where people will be",
            {"tracks.csv --horizon 4.8 --every 0.4 --modes 20", "examples/corridor.yaml --samples 100 -o futures.csv",
             "examples/hall.yaml --horizon 20 --every 5 --occupancy maps.csv"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    reporting_.declare(table);
    table.begin_section("Forecast");
    table.add({"--horizon", "SECONDS", fmt::format("How far ahead ({})", horizon_)}, horizon_);
    table.add({"--every", "SECONDS", fmt::format("The time between two positions ({})", every_)}, every_);
    table.add({"--samples", "N", "Write runs 0 to N-1"}, samples_);
    table.add({"--modes", "N", "Write N representative futures for each person, the likeliest first"}, modes_);
    table.add({"--runs", "N", fmt::format("Behind the modes and the occupancy ({})", kRuns)}, runs_);
    table.add({"-o,--output", "FILE", "Where to write the futures (standard output)"}, output_);
    table.add({"--occupancy", "FILE", "Write how likely each cell of a grid is to hold someone"}, occupancy_);
    table.add({"--cell", "METRES", fmt::format("The side of those cells ({})", kCell)}, cell_);
    table.add({"--person", "NAME", "The occupancy of this person alone"}, person_);
    scene_.declare(table);
  }

  ExitCode run(const std::string& program, const OptionTable& table) override {
    common_.apply();
    require_no_properties_at(scene_.path, "scene");
    validate_numbers();
    validate_choices();
    io::PredictReport report;
    const Scene scene = scene_.load(report.warnings);
    const std::unique_ptr<CrowdModel> model = make_model(scene, report.warnings);
    const std::optional<size_t> person = person_in(scene);
    if (modes_) check_modes(scene, report.warnings);
    report.provenance = common_.provenance(scene);
    for (int64_t k = 1; k <= last_state_by(horizon_, every_); ++k) report.times.push_back(time_of_state(k, every_));
    report.has_modes = modes_.has_value();
    report.runs = runs_.value_or(kRuns);
    report.occupant = person_;
    report.file = output_;
    reporting_.prepare(program, "predict", table);
    print_warnings(report.warnings);

    if (occupancy_) {
      write_output(*occupancy_, [&](const WritePiece& write) { map_occupancy(*model, scene, person, report, write); });
    }
    if (common_.json && !output_) {
      const InterruptFlag interrupt;
      find_futures(*model, scene, report, [&](std::string_view /*text*/) {
        if (interrupt.raised()) throw Interrupted();
      });
    } else if (samples_ || modes_) {
      write_output(output_.value_or("-"), [&](const WritePiece& write) {
        find_futures(*model, scene, report, write);
        io::write_samples_csv(report, write);
      });
    }
    const auto page = [&](const io::PageHead& head) {
      if (report.occupancy) return io::predict_page(head, report, *report.occupancy, scene);
      return io::predict_page(head, report, find_occupancy(*model, scene, person, report, [](std::string_view) {}),
                              scene);
    };
    reporting_.deliver(page, [&] {
      if (common_.json) print(io::to_json(report));
    });
    return ExitCode::kDone;
  }

 private:
  static constexpr uint64_t kRuns = 1024;
  static constexpr double kCell = 0.25;

  void validate_numbers() const {
    constexpr int64_t kMostTimes = 100000;
    constexpr uint64_t kMostForecastRuns = 10000000;
    if (every_ < kStepRange.least) {
      throw Error(fmt::format("--every must be at least {} seconds, not {}", kStepRange.least, every_));
    }
    if (horizon_ < 0 || horizon_ > kTimeRange.most || last_state_by(horizon_, every_) < 1) {
      throw Error(
          fmt::format("--horizon must be from --every ({}) to {} seconds, not {}", every_, kTimeRange.most, horizon_));
    }
    if (last_state_by(horizon_, every_) > kMostTimes) {
      throw Error(fmt::format("--horizon {} has over {} times at --every {}", horizon_, kMostTimes, every_));
    }
    if (samples_) require_count("--samples", *samples_, 1, kMostForecastRuns);
    if (runs_) require_count("--runs", *runs_, 1, kMostForecastRuns);
    if (modes_ && (*modes_ < 1 || *modes_ > runs_.value_or(kRuns))) {
      throw Error(fmt::format("--modes must be from 1 to --runs ({}), not {}", runs_.value_or(kRuns), *modes_));
    }
    if (cell_ && (*cell_ < 0.01 || *cell_ > 1000)) {
      throw Error(fmt::format("--cell must be from 0.01 to 1000 metres, not {}", *cell_));
    }
  }

  void validate_choices() const {
    const bool has_futures = samples_ || modes_;
    if (samples_ && modes_) throw Error("give either --samples or --modes, not both");
    const bool has_maps = occupancy_ || reporting_.is_asked_for();
    if (!has_futures && !has_maps) throw Error("say what to predict: --samples N, --modes N or --occupancy FILE");
    if (output_ && !has_futures) throw Error("-o is for the futures, so it needs --samples N or --modes N");
    if ((cell_ || person_) && !has_maps) throw Error("--cell and --person need --occupancy FILE");
    if (runs_ && !modes_ && !has_maps) throw Error("--runs is for --modes and --occupancy; --samples N takes N runs");
    if (common_.json && (output_ == "-" || occupancy_ == "-")) {
      throw Error("--json takes standard output, so -o and --occupancy need files");
    }
    if (!has_futures || !occupancy_) return;
    if (*occupancy_ == output_.value_or("-") || (output_ && io::is_same_file(*output_, *occupancy_))) {
      throw Error("the futures and the occupancy need a file each");
    }
  }

  static void check_modes(const Scene& scene, Warnings& warnings) {
    const std::string reason = "the members of a crowd are other people in each run, so they have no modes";
    if (scene.crowds.empty()) return;
    if (scene.people.empty()) throw Error(reason + "; use --samples or --occupancy");
    warnings.push_back(reason);
  }

  [[nodiscard]] std::optional<size_t> person_in(const Scene& scene) const {
    if (!person_) return std::nullopt;
    std::vector<std::string> names(scene.people.size());
    std::ranges::transform(scene.people, names.begin(), &Person::name);
    if (const auto found = std::ranges::find(names, *person_); found != names.end()) return found - names.begin();
    throw Error(
        fmt::format("--person: {} has nobody named '{}'{}", scene_.path, *person_, did_you_mean(*person_, names)));
  }

  // Writing nothing gives the output a chance to notice Ctrl-C.
  [[nodiscard]] PredictionOptions options_for(size_t runs, size_t times, ProgressBar& bar,
                                              const WritePiece& write) const {
    return {{common_.seed, 0, runs, every_, times},
            common_.threads,
            [&bar, &write, runs, stopwatch = checker::Stopwatch()](double fraction) {
              write({});
              bar.show(fraction, stopwatch.seconds(), fmt::format("of {} runs", runs));
            }};
  }

  [[nodiscard]] OccupancyMaps find_occupancy(const CrowdModel& model, const Scene& scene, std::optional<size_t> person,
                                             const io::PredictReport& report, const WritePiece& write) const {
    ProgressBar bar;
    return predict_occupancy(model, scene, cell_.value_or(kCell), person,
                             options_for(report.runs, report.times.size(), bar, write));
  }

  void map_occupancy(const CrowdModel& model, const Scene& scene, std::optional<size_t> person,
                     io::PredictReport& report, const WritePiece& write) const {
    const OccupancyMaps& maps = report.occupancy.emplace(find_occupancy(model, scene, person, report, write));
    io::write_occupancy_csv(maps, report.times, write);
  }

  void find_futures(const CrowdModel& model, const Scene& scene, io::PredictReport& report,
                    const WritePiece& write) const {
    ProgressBar bar;
    const PredictionOptions options = options_for(samples_.value_or(report.runs), report.times.size(), bar, write);
    if (samples_) report.samples = predict_samples(model, scene, options);
    if (modes_) report.samples = predict_modes(model, scene, *modes_, options);
  }

  CommonArguments common_;
  Reporting reporting_;
  SceneArguments scene_;
  double horizon_ = 4.8;
  double every_ = 0.4;
  std::optional<uint64_t> samples_;
  std::optional<uint64_t> modes_;
  std::optional<uint64_t> runs_;
  std::optional<std::string> output_;
  std::optional<std::string> occupancy_;
  std::optional<double> cell_;
  std::optional<std::string> person_;
};

}  // namespace

std::unique_ptr<Command> make_predict_command() { return std::make_unique<PredictCommand>(); }

}  // namespace crowdcheck::cli
