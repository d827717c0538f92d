// crowdcheck evaluate: how well a model foresees what recorded people did.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "checker/watch.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/reporting.h"
#include "cli/signals.h"
#include "cli/site_arguments.h"
#include "io/forecast_report.h"

namespace crowdcheck::cli {
namespace {

std::string stems_of(const io::LoadedSite& site) {
  std::string name;
  for (const std::string& path : site.paths) {
    name += (name.empty() ? "" : "+") + std::filesystem::path(path).stem().string();
  }
  return name;
}

// One bar for stages of unequal length. Their costs are rough: people times moments times runs.
class StagedProgress {
 public:
  explicit StagedProgress(double total) : total_(total) {}

  std::function<void(double)> next_stage(double cost, std::string detail) {
    return [this, before = std::exchange(begun_, begun_ + cost), cost, detail = std::move(detail)](double fraction) {
      bar_.show((before + fraction * cost) / total_, stopwatch_.seconds(), detail);
    };
  }

 private:
  double total_;
  double begun_ = 0;
  ProgressBar bar_;
  checker::Stopwatch stopwatch_;
};

class EvaluateCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"evaluate",
            "Score a model's forecasts on recordings",
            {"obsmat.txt --map map.xml", "tuesday.csv --set model.fitted=monday.yaml --moments 200",
             "eth.txt hotel.txt students001.txt+students003.txt --interval 0.4 --leave-one-out"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    reporting_.declare(table);
    table.begin_section("Scoring");
    table.add({"--runs", "N", fmt::format("For each moment ({})", runs_)}, runs_);
    table.add({"--moments", "N", "Score at most so many of each scene, evenly spread (all)"}, moments_);
    table.add({"--leave-one-out", "", "Score each scene with a model that is fitted afresh to the others"}, holds_out_);
    table.add({"--also-fit", "FILE", "A recording for those fits that is not scored; may be repeated"}, also_fit_);
    fit_.declare(table);
    sites_.declare(table);
  }

  ExitCode run(const std::string& program, const OptionTable& table) override {
    common_.apply();
    validate();
    const checker::Stopwatch stopwatch;
    const FitOptions fitting = fit_.options(common_, sites_.protocol);
    io::EvaluateReport report;
    const std::vector<io::LoadedSite> sites = load(report.warnings);
    reporting_.prepare(program, "evaluate", table);
    print_warnings(report.warnings);

    const InterruptFlag interrupt;
    report.scenes = score_scenes(sites, fitting, interrupt.raised());
    if (report.scenes.empty()) throw Interrupted();
    report.interrupted = interrupt.raised();
    report.seconds = stopwatch.seconds();
    sum_up(report);
    reporting_.deliver([&](const io::PageHead& head) { return io::evaluate_page(head, report); },
                       [&] { print(common_.json ? io::to_json(report) : io::to_text(report, wants_colour())); });
    return report.interrupted ? ExitCode::kInterrupted : ExitCode::kDone;
  }

 private:
  void validate() const {
    require_count("--runs", runs_, kBestOf, 1000000);
    if (moments_ == 0) throw Error("--moments must be at least 1");
    if (!holds_out_ && (!also_fit_.empty() || fit_.keys || fit_.steps)) {
      throw Error("--also-fit, --keys and --steps need --leave-one-out");
    }
    if (holds_out_ && sites_.recordings.size() == 1 && also_fit_.empty()) {
      throw Error("--leave-one-out needs something to fit to: a second recording, or --also-fit FILE");
    }
  }

  [[nodiscard]] std::vector<io::LoadedSite> load(Warnings& warnings) const {
    Warnings all;
    std::vector<io::LoadedSite> sites = sites_.load(also_fit_, all);
    if (holds_out_) require_fittable("--leave-one-out", sites.front().site.place);
    for (size_t k = 0; k < sites_.recordings.size(); ++k) {
      std::ranges::move(io::foreknowledge_warnings(sites[k], holds_out_), std::back_inserter(all));
    }
    for (const std::string& warning : all) {
      if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
    }
    return sites;
  }

  [[nodiscard]] double scoring_cost(const RecordedSite& site) const {
    double people = 0;
    for (const Moment& moment : site.moments) people += static_cast<double>(moment.people.size());
    const double share = static_cast<double>(moments_.value_or(UINT64_MAX)) / static_cast<double>(site.moments.size());
    return people * std::min(share, 1.0) * static_cast<double>(runs_);
  }

  [[nodiscard]] std::vector<io::EvaluatedScene> score_scenes(std::span<const io::LoadedSite> sites, FitOptions fitting,
                                                             const std::atomic<bool>& interrupt) const {
    constexpr double kCostOfKeyInStep = 12000;
    const std::span<const io::LoadedSite> scored = sites.first(sites_.recordings.size());
    const size_t keys = (fitting.keys.empty() ? fitted_keys(sites.front().site.place) : fitting.keys).size();
    const double fitting_cost = holds_out_ ? kCostOfKeyInStep * fitting.steps * static_cast<double>(keys + 1) : 0;
    double total = 0;
    for (const io::LoadedSite& loaded : scored) total += fitting_cost + scoring_cost(loaded.site);
    StagedProgress progress(total);
    fitting.interrupt = &interrupt;

    std::vector<io::EvaluatedScene> scenes;
    for (size_t k = 0; k < scored.size() && !interrupt; ++k) {
      io::EvaluatedScene scene;
      const bool is_clear = std::ranges::count(scored, stems_of(scored[k]), stems_of) == 1;
      scene.name = is_clear ? stems_of(scored[k]) : sites_.recordings[k];
      scene.recordings = scored[k].paths;
      RecordedSite site = scored[k].site;
      fitting.on_progress = progress.next_stage(fitting_cost, "fitting without " + scene.name);
      if (holds_out_) site.place.parameters = fit_without(sites, k, fitting, scene.fitted_to);
      scene.provenance = common_.provenance(site.place);
      try {
        scene.scores = evaluate_site(site, {common_.seed, runs_, moments_, sites_.protocol.every, common_.threads,
                                            &interrupt, progress.next_stage(scoring_cost(site), scene.name)});
      } catch (const Error& error) {
        throw Error(fmt::format("{}: {}", sites_.recordings[k], error.what()));
      }
      if (scene.scores.moments > 0) scenes.push_back(std::move(scene));
    }
    return scenes;
  }

  static SfmParameters fit_without(std::span<const io::LoadedSite> sites, size_t held_out, const FitOptions& options,
                                   std::vector<std::string>& paths) {
    std::vector<const RecordedSite*> others;
    for (size_t k = 0; k < sites.size(); ++k) {
      if (k == held_out) continue;
      others.push_back(&sites[k].site);
      paths.insert(paths.end(), sites[k].paths.begin(), sites[k].paths.end());
    }
    return fit_parameters(others, unfitted_start(sites[held_out].site.place), options).parameters;
  }

  void sum_up(io::EvaluateReport& report) const {
    report.protocol = sites_.protocol;
    report.runs = runs_;
    report.leaves_one_out = holds_out_;
    std::vector<ForecastScores> models;
    std::vector<ForecastScores> lines;
    for (const io::EvaluatedScene& scene : report.scenes) {
      models.push_back(scene.scores.model);
      lines.push_back(scene.scores.line);
      print_warnings(scene.scores.warnings, scene.name);
      for (const std::string& warning : scene.scores.warnings) report.warnings.push_back(scene.name + ": " + warning);
    }
    report.mean = mean_scores(models);
    report.line_mean = mean_scores(lines);
  }

  CommonArguments common_;
  Reporting reporting_;
  SiteArguments sites_;
  FitArguments fit_;
  uint64_t runs_ = EvaluationOptions().runs;
  std::optional<uint64_t> moments_;
  bool holds_out_ = false;
  std::vector<std::string> also_fit_;
};

}  // namespace

std::unique_ptr<Command> make_evaluate_command() { return std::make_unique<EvaluateCommand>(); }

}  // namespace crowdcheck::cli
