#include "app/forecasting/evaluate.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "app/common/validation.h"
#include "checker/scheduling/progress_timer.h"
#include "io/files/inputs.h"

namespace crowdcheck::app {
namespace {

std::string stems_of(const io::LoadedDataset& site) {
  std::string name;
  for (const std::string& path : site.paths) {
    name += (name.empty() ? "" : "+") + std::filesystem::path(path).stem().string();
  }
  return name;
}

// Reports stages of unequal length as one. Their costs are rough, and count people times windows times runs.
class StagedProgress {
 public:
  StagedProgress(double total_cost, JobContext& context) : total_cost_(total_cost), progress_(context) {}

  std::function<void(double)> next_stage(double cost, std::string detail) {
    return [this, before = std::exchange(begun_, begun_ + cost), cost, detail = std::move(detail)](double fraction) {
      progress_.show((before + fraction * cost) / total_cost_, stopwatch_.seconds(), detail);
    };
  }

 private:
  double total_cost_;
  double begun_ = 0;
  ProgressScope progress_;
  checker::Stopwatch stopwatch_;
};

void validate_evaluation(const EvaluateRequest& request) {
  require_count("--runs", request.runs, kBestOf, 1000000);
  if (request.max_windows == 0) throw Error("--moments must be at least 1");
  if (!request.leave_one_out && (!request.also_fit.empty() || !request.search.keys.empty() || request.search.steps)) {
    throw Error("--also-fit, --keys and --steps need --leave-one-out");
  }
  if (request.leave_one_out && request.recordings.recordings.size() == 1 && request.also_fit.empty()) {
    throw Error("--leave-one-out needs something to fit to: a second recording, or --also-fit FILE");
  }
}

// The sites that are scored come first.
std::vector<io::LoadedDataset> load_evaluated_sites(const EvaluateRequest& request, Warnings& warnings) {
  Warnings all;
  std::vector<io::LoadedDataset> sites = load_sites(request.recordings, request.also_fit, request.protocol, all);
  if (request.leave_one_out) require_fittable("--leave-one-out", sites.front().site.place);
  for (size_t k = 0; k < request.recordings.recordings.size(); ++k) {
    std::ranges::move(io::data_leakage_warnings(sites[k], request.leave_one_out), std::back_inserter(all));
  }
  for (const std::string& warning : all) {
    if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
  }
  return sites;
}

double scoring_cost(const EvaluateRequest& request, const RecordedSite& site) {
  double people = 0;
  for (const ForecastWindow& moment : site.forecast_windows) people += static_cast<double>(moment.people.size());
  const double share =
      static_cast<double>(request.max_windows.value_or(UINT64_MAX)) / static_cast<double>(site.forecast_windows.size());
  return people * std::min(share, 1.0) * static_cast<double>(request.runs);
}

// Fits the model to all sites but one, and lists the files that it was fitted to in `paths`.
ModelParameters fit_without(std::span<const io::LoadedDataset> sites, size_t held_out, const FitOptions& options,
                            std::vector<std::string>& paths) {
  std::vector<const RecordedSite*> others;
  for (size_t k = 0; k < sites.size(); ++k) {
    if (k == held_out) continue;
    others.push_back(&sites[k].site);
    paths.insert(paths.end(), sites[k].paths.begin(), sites[k].paths.end());
  }
  return fit_parameters(others, neutral_start_parameters(sites[held_out].site.place), options).parameters;
}

std::vector<report::EvaluatedScene> score_sites(const EvaluateRequest& request,
                                                std::span<const io::LoadedDataset> sites, FitOptions fitting,
                                                const std::atomic<bool>& interrupt, JobContext& context) {
  constexpr double kCostOfKeyInStep = 12000;
  const std::vector<std::string>& given = request.recordings.recordings;
  const std::span<const io::LoadedDataset> scored = sites.first(given.size());
  const size_t keys = (fitting.keys.empty() ? default_fit_keys(sites.front().site.place) : fitting.keys).size();
  const double fitting_cost =
      request.leave_one_out ? kCostOfKeyInStep * fitting.steps * static_cast<double>(keys + 1) : 0;
  double total_cost = 0;
  for (const io::LoadedDataset& loaded : scored) total_cost += fitting_cost + scoring_cost(request, loaded.site);
  StagedProgress progress(total_cost, context);
  fitting.interrupt = &interrupt;

  const RunSettings& settings = request.settings;
  std::vector<report::EvaluatedScene> scenes;
  for (size_t k = 0; k < scored.size() && !interrupt; ++k) {
    report::EvaluatedScene scene;
    const bool is_unique = std::ranges::count(scored, stems_of(scored[k]), stems_of) == 1;
    scene.name = is_unique ? stems_of(scored[k]) : given[k];
    scene.recordings = scored[k].paths;
    RecordedSite site = scored[k].site;
    fitting.on_progress = progress.next_stage(fitting_cost, "fitting without " + scene.name);
    if (request.leave_one_out) site.place.parameters = fit_without(sites, k, fitting, scene.fitted_to);
    scene.provenance = provenance_of(site.place, settings);
    try {
      scene.scores = evaluate_site(
          site, {settings.seed, request.runs, request.max_windows, request.protocol.interval_seconds, settings.threads,
                 &interrupt, progress.next_stage(scoring_cost(request, site), scene.name)});
    } catch (const Error& error) {
      throw Error(fmt::format("{}: {}", given[k], error.what()));
    }
    if (scene.scores.forecast_windows > 0) scenes.push_back(std::move(scene));
  }
  return scenes;
}

void add_means(report::EvaluateReport& report, JobContext& context) {
  std::vector<ForecastScores> models;
  std::vector<ForecastScores> lines;
  for (const report::EvaluatedScene& scene : report.scenes) {
    models.push_back(scene.scores.model);
    lines.push_back(scene.scores.baseline);
    context.warn(scene.scores.warnings, scene.name);
    for (const std::string& warning : scene.scores.warnings) report.warnings.push_back(scene.name + ": " + warning);
  }
  report.mean = mean_scores(models);
  report.straight_line_mean = mean_scores(lines);
}

}  // namespace

JobResult<report::EvaluateReport> evaluate(const EvaluateRequest& request, JobContext& context) {
  apply(request.settings);
  validate_evaluation(request);
  const checker::Stopwatch stopwatch;
  const FitOptions fitting = fit_options_of(request.search, request.settings, request.protocol);
  JobResult<report::EvaluateReport> result;
  report::EvaluateReport& report = result.report;
  const io::DecodingWarningScope decoding(report.warnings);
  const std::vector<io::LoadedDataset> sites = load_evaluated_sites(request, report.warnings);
  require_writable(request.page);
  context.warn(report.warnings);

  const InterruptScope interrupt(context);
  report.scenes = score_sites(request, sites, fitting, interrupt.flag(), context);
  if (report.scenes.empty()) throw Interrupted();
  report.interrupted = interrupt.flag();
  report.seconds = stopwatch.seconds();
  report.protocol = request.protocol;
  report.runs = request.runs;
  report.leaves_one_out = request.leave_one_out;
  add_means(report, context);
  if (request.page.is_wanted()) {
    result.try_to([&] { write_file(request.page.path, report::evaluate_page(request.page.head, report)); });
  }
  return result;
}

}  // namespace crowdcheck::app
