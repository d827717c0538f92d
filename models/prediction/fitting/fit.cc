#include "models/prediction/fitting/fit.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "models/prediction/fitting/fit_method.h"
#include "models/prediction/fitting/fit_score.h"
#include "models/prediction/parallel_jobs.h"

namespace crowdcheck {
namespace {

constexpr double kLogProbe = 0.18;  // The change of a logarithm that measures the slope.
constexpr double kInitialStepSize = 0.25;
constexpr double kPersonWindowsPerStep = 320;
constexpr double kPersonWindowsInFinalScore = 6000;
constexpr size_t kMinWindowsPerSite = 2;  // The fewest that are drawn from each site.

// A forecast window, the runs to score it on, and the weight of each of its person-windows.
struct SampledWindow {
  const RecordedSite* site = nullptr;
  const ForecastWindow* window = nullptr;
  uint64_t first_run = 0;
  double weight = 0;
};

std::vector<SampledWindow> sample_windows(std::span<const RecordedSite* const> sites, double person_windows,
                                          RandomStream random) {
  std::vector<SampledWindow> sampled_windows;
  const auto site_count = static_cast<double>(sites.size());
  for (const RecordedSite* site : sites) {
    const auto window_count = static_cast<double>(site->forecast_windows.size());
    const double people_per_window = static_cast<double>(count_person_windows(*site)) / window_count;
    const size_t count =
        std::max(kMinWindowsPerSite, static_cast<size_t>(person_windows / site_count / people_per_window));
    for (size_t k = 0; k < count; ++k) {
      const ForecastWindow& window = site->forecast_windows[static_cast<size_t>(random.uniform() * window_count)];
      sampled_windows.push_back({site, &window, kLanes * static_cast<uint64_t>(random.uniform() * 0x1p30),
                                 1 / (site_count * static_cast<double>(count) * people_per_window)});
    }
  }
  return sampled_windows;
}

// Returns the mean score of each candidate over the sampled windows.
std::vector<FitScore> score_candidates(std::span<const ModelParameters> candidates,
                                       std::span<const SampledWindow> sampled_windows, const FitOptions& options) {
  std::vector<FitScore> parts(candidates.size() * sampled_windows.size());
  for_each_job(parts.size(), options.threads, [&](size_t job) {
    const SampledWindow& sampled_window = sampled_windows[job % sampled_windows.size()];
    Scene scene = scene_for_window(sampled_window.site->place, *sampled_window.window);
    scene.parameters = candidates[job / sampled_windows.size()];
    Warnings unused;
    const std::vector<ForecastWindow::GroundTruth>& ground_truths = sampled_window.window->ground_truths;
    const TrajectorySamples sampled(*make_model(scene, unused), scene,
                                    {options.seed, sampled_window.first_run, kLanes, options.interval_seconds,
                                     ground_truths.front().trajectory.size()});
    parts[job].add(sampled_window.weight, fit_score(sampled, *sampled_window.window));
  });
  std::vector<FitScore> scores(candidates.size());
  for (size_t job = 0; job < parts.size(); ++job) scores[job / sampled_windows.size()].add(1, parts[job]);
  return scores;
}

// Stores a fitted value to three digits, which is more than the recordings can tell.
void store_rounded(const ParameterInfo& info, double value, ModelParameters& parameters) {
  info.value_in(parameters) = std::clamp(std::stod(fmt::format("{:.3g}", value)), info.least, info.most);
}

void require_positive_start(const std::string& key, ModelParameters start) {
  if (parameter_named(key).value_in(start) > 0) return;
  throw Error(fmt::format(
      "model.{0} is 0, which a fit cannot move from; start --afresh, use --set model.{0}=VALUE, or leave it out of "
      "--keys",
      key));
}

// Optimises the logarithm of one parameter by Adam: a step is the running mean of the slope over its running root mean
// square.
class ParameterOptimiser {
 public:
  ParameterOptimiser(const ParameterInfo& info, bool scores_encounters, ModelParameters start)
      : info_(&info), scores_encounters_(scores_encounters), value_(info.value_in(start)) {}

  [[nodiscard]] std::string_view key() const { return info_->key; }
  [[nodiscard]] bool had_no_effect() const { return slope_mean_square_ == 0; }

  [[nodiscard]] double loss(FitScore score) const { return scores_encounters_ ? score.total() : score.positions; }

  void apply(ModelParameters& parameters, double log_change = 0) const {
    info_->value_in(parameters) = scaled(log_change);
  }

  // `progress` goes from 0 to 1. The steps shrink as it grows, and the values of the last third are averaged.
  void step(double slope, double progress) {
    slope_mean_ += 0.2 * (slope - slope_mean_);
    slope_mean_square_ += 0.05 * (slope * slope - slope_mean_square_);
    bias_correction_ += 0.05 * (1 - bias_correction_);
    if (slope_mean_square_ > 0)
      value_ =
          scaled(-kInitialStepSize * (1.1 - progress) * slope_mean_ / std::sqrt(slope_mean_square_ / bias_correction_));
    if (progress < 2.0 / 3) return;
    late_log_sum_ += std::log(value_);
    ++late_steps_;
  }

  void store_result(ModelParameters& parameters) const {
    store_rounded(*info_, late_steps_ > 0 ? std::exp(late_log_sum_ / late_steps_) : value_, parameters);
  }

 private:
  [[nodiscard]] double scaled(double log_change) const {
    return std::clamp(value_ * std::exp(log_change), info_->least, info_->most);
  }

  const ParameterInfo* info_;
  bool scores_encounters_;
  double value_;
  double slope_mean_ = 0;
  double slope_mean_square_ = 0;
  double bias_correction_ = 0;
  double late_log_sum_ = 0;
  double late_steps_ = 0;
};

void take_descent_step(std::vector<ParameterOptimiser>& optimisers, ModelParameters parameters,
                       std::span<const RecordedSite* const> sites, uint32_t step, const FitOptions& options) {
  const RandomWords key = run_key(options.seed, step);
  RandomStream probe_signs(key, 0);
  for (const ParameterOptimiser& optimiser : optimisers) optimiser.apply(parameters);
  // Each parameter is probed up or down at random, so that the curvature cancels out at half the cost of probing both
  // ways.
  std::vector<ModelParameters> candidates(optimisers.size() + 1, parameters);
  std::vector<double> probes(optimisers.size());
  for (size_t k = 0; k < optimisers.size(); ++k) {
    probes[k] = probe_signs.uniform() < 0.5 ? kLogProbe : -kLogProbe;
    optimisers[k].apply(candidates[k], probes[k]);
  }
  const std::vector<FitScore> scores =
      score_candidates(candidates, sample_windows(sites, kPersonWindowsPerStep, {key, 1}), options);
  for (size_t k = 0; k < optimisers.size(); ++k) {
    optimisers[k].step((optimisers[k].loss(scores[k]) - optimisers[k].loss(scores.back())) / probes[k],
                       static_cast<double>(step) / options.steps);
  }
}

}  // namespace

FitResult fit_parameters(std::span<const RecordedSite* const> sites, const ModelParameters& start,
                         const FitOptions& options) {
  constexpr int kMaxFitSteps = 1000000;
  if (options.steps < 1 || options.steps > kMaxFitSteps) {
    throw Error(fmt::format("--steps must be from 1 to {}, not {}", kMaxFitSteps, options.steps));
  }
  if (sites.empty() ||
      std::ranges::any_of(sites, [](const RecordedSite* site) { return site->forecast_windows.empty(); })) {
    throw Error("a fit needs recordings in which someone stays in view for all the seen and predicted samples");
  }
  FitResult fitted = {start, options.keys.empty() ? default_fit_keys(sites.front()->place) : options.keys};
  for (const std::string& key : fitted.keys) require_positive_start(key, start);
  std::vector<ParameterOptimiser> optimisers;
  for (const std::string& key : fitted.keys) {
    const ParameterInfo& info = parameter_named(key);
    if (const FitMethod method = fit_method(key); method.estimate != nullptr) {
      store_rounded(info, method.estimate(sites, options.interval_seconds, start), fitted.parameters);
    } else {
      optimisers.emplace_back(info, method.scores_encounters, start);
    }
  }

  for (int step = 1; step <= options.steps && (options.interrupt == nullptr || !*options.interrupt); ++step) {
    take_descent_step(optimisers, fitted.parameters, sites, static_cast<uint32_t>(step), options);
    if (options.on_progress) options.on_progress(static_cast<double>(step) / options.steps);
  }
  for (const ParameterOptimiser& optimiser : optimisers) {
    optimiser.store_result(fitted.parameters);
    if (optimiser.had_no_effect()) fitted.ineffective_keys.emplace_back(optimiser.key());
  }
  const std::vector<FitScore> scores =
      score_candidates(std::array{start, fitted.parameters},
                       sample_windows(sites, kPersonWindowsInFinalScore, {run_key(options.seed, 0), 1}), options);
  fitted.score_before = scores[0].total();
  fitted.score_after = scores[1].total();
  return fitted;
}

}  // namespace crowdcheck
