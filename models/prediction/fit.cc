#include "models/prediction/fit.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "models/prediction/fit_score.h"
#include "models/prediction/fitting/fit_method.h"
#include "models/prediction/parallel.h"

namespace crowdcheck {
namespace {

constexpr double kProbe = 0.18;  // The change of a logarithm that measures the slope.
constexpr double kFirstStride = 0.25;
constexpr double kWindowsInStep = 320;
constexpr double kWindowsInCheck = 6000;
constexpr size_t kLeastMoments = 2;  // The fewest that are drawn from each site.

// A forecast window, the runs to score it on, and the weight of each of its person-windows.
struct Problem {
  const RecordedSite* site = nullptr;
  const Moment* moment = nullptr;
  uint64_t first_run = 0;
  double weight = 0;
};

std::vector<Problem> draw_problems(std::span<const RecordedSite* const> sites, double windows, RandomStream random) {
  std::vector<Problem> problems;
  const auto site_count = static_cast<double>(sites.size());
  for (const RecordedSite* site : sites) {
    const auto moments = static_cast<double>(site->moments.size());
    const double windows_in_moment = static_cast<double>(count_person_windows(*site)) / moments;
    const size_t count = std::max(kLeastMoments, static_cast<size_t>(windows / site_count / windows_in_moment));
    for (size_t k = 0; k < count; ++k) {
      const Moment& moment = site->moments[static_cast<size_t>(random.uniform() * moments)];
      problems.push_back({site, &moment, kLanes * static_cast<uint64_t>(random.uniform() * 0x1p30),
                          1 / (site_count * static_cast<double>(count) * windows_in_moment)});
    }
  }
  return problems;
}

// Returns the mean score of each candidate over the sampled windows.
std::vector<FitScore> score_candidates(std::span<const SfmParameters> candidates, std::span<const Problem> problems,
                                       const FitOptions& options) {
  std::vector<FitScore> parts(candidates.size() * problems.size());
  for_each_job(parts.size(), options.threads, [&](size_t job) {
    const Problem& problem = problems[job % problems.size()];
    Scene scene = scene_at(problem.site->place, *problem.moment);
    scene.parameters = candidates[job / problems.size()];
    Warnings unused;
    const std::vector<Moment::Truth>& truths = problem.moment->truths;
    const Futures futures(*make_model(scene, unused), scene,
                          {options.seed, problem.first_run, kLanes, options.every, truths.front().path.size()});
    parts[job].add(problem.weight, fit_score(futures, *problem.moment));
  });
  std::vector<FitScore> scores(candidates.size());
  for (size_t job = 0; job < parts.size(); ++job) scores[job / problems.size()].add(1, parts[job]);
  return scores;
}

// Stores a fitted value to three digits, which is more than the recordings can tell.
void store_rounded(const ParameterInfo& info, double value, SfmParameters& parameters) {
  info.in(parameters) = std::clamp(std::stod(fmt::format("{:.3g}", value)), info.least, info.most);
}

void require_positive_start(const std::string& key, SfmParameters start) {
  if (parameter_named(key).in(start) > 0) return;
  throw Error(fmt::format(
      "model.{0} is 0, which a fit cannot move from; start --afresh, use --set model.{0}=VALUE, or leave it out of "
      "--keys",
      key));
}

// Optimises the logarithm of one parameter by Adam: a step is the running mean of the slope over its running root mean
// square.
class Dial {
 public:
  Dial(const ParameterInfo& info, bool scores_encounters, SfmParameters start)
      : info_(&info), scores_encounters_(scores_encounters), value_(info.in(start)) {}

  [[nodiscard]] std::string_view key() const { return info_->key; }
  [[nodiscard]] bool is_idle() const { return square_ == 0; }

  [[nodiscard]] double loss(FitScore score) const { return scores_encounters_ ? score.total() : score.places; }

  void set(SfmParameters& parameters, double by = 0) const { info_->in(parameters) = moved(by); }

  // `progress` goes from 0 to 1. The steps shrink as it grows, and the values of the last third are averaged.
  void step(double slope, double progress) {
    mean_ += 0.2 * (slope - mean_);
    square_ += 0.05 * (slope * slope - square_);
    seen_ += 0.05 * (1 - seen_);
    if (square_ > 0) value_ = moved(-kFirstStride * (1.1 - progress) * mean_ / std::sqrt(square_ / seen_));
    if (progress < 2.0 / 3) return;
    late_logs_ += std::log(value_);
    ++late_steps_;
  }

  void settle(SfmParameters& parameters) const {
    store_rounded(*info_, late_steps_ > 0 ? std::exp(late_logs_ / late_steps_) : value_, parameters);
  }

 private:
  [[nodiscard]] double moved(double by) const { return std::clamp(value_ * std::exp(by), info_->least, info_->most); }

  const ParameterInfo* info_;
  bool scores_encounters_;
  double value_;
  double mean_ = 0;
  double square_ = 0;
  double seen_ = 0;
  double late_logs_ = 0;
  double late_steps_ = 0;
};

void descend(std::vector<Dial>& dials, SfmParameters parameters, std::span<const RecordedSite* const> sites,
             uint32_t step, const FitOptions& options) {
  const RandomWords key = run_key(options.seed, step);
  RandomStream sides(key, 0);
  for (const Dial& dial : dials) dial.set(parameters);
  // Each parameter is probed up or down at random, so that the curvature cancels out at half the cost of probing both
  // ways.
  std::vector<SfmParameters> candidates(dials.size() + 1, parameters);
  std::vector<double> probes(dials.size());
  for (size_t k = 0; k < dials.size(); ++k) {
    probes[k] = sides.uniform() < 0.5 ? kProbe : -kProbe;
    dials[k].set(candidates[k], probes[k]);
  }
  const std::vector<FitScore> scores =
      score_candidates(candidates, draw_problems(sites, kWindowsInStep, {key, 1}), options);
  for (size_t k = 0; k < dials.size(); ++k) {
    dials[k].step((dials[k].loss(scores[k]) - dials[k].loss(scores.back())) / probes[k],
                  static_cast<double>(step) / options.steps);
  }
}

}  // namespace

Fitted fit_parameters(std::span<const RecordedSite* const> sites, const SfmParameters& start,
                      const FitOptions& options) {
  constexpr int kMostSteps = 1000000;
  if (options.steps < 1 || options.steps > kMostSteps) {
    throw Error(fmt::format("--steps must be from 1 to {}, not {}", kMostSteps, options.steps));
  }
  if (sites.empty() || std::ranges::any_of(sites, [](const RecordedSite* site) { return site->moments.empty(); })) {
    throw Error("a fit needs recordings in which someone stays in view for all the seen and predicted samples");
  }
  Fitted fitted = {start, options.keys.empty() ? fitted_keys(sites.front()->place) : options.keys};
  for (const std::string& key : fitted.keys) require_positive_start(key, start);
  std::vector<Dial> dials;
  for (const std::string& key : fitted.keys) {
    const ParameterInfo& info = parameter_named(key);
    if (const FitMethod method = fit_method(key); method.estimate != nullptr) {
      store_rounded(info, method.estimate(sites, options.every, start), fitted.parameters);
    } else {
      dials.emplace_back(info, method.scores_encounters, start);
    }
  }

  for (int step = 1; step <= options.steps && (options.interrupt == nullptr || !*options.interrupt); ++step) {
    descend(dials, fitted.parameters, sites, static_cast<uint32_t>(step), options);
    if (options.on_progress) options.on_progress(static_cast<double>(step) / options.steps);
  }
  for (const Dial& dial : dials) {
    dial.settle(fitted.parameters);
    if (dial.is_idle()) fitted.idle_keys.emplace_back(dial.key());
  }
  const std::vector<FitScore> scores =
      score_candidates(std::array{start, fitted.parameters},
                       draw_problems(sites, kWindowsInCheck, {run_key(options.seed, 0), 1}), options);
  fitted.score_before = scores[0].total();
  fitted.score_after = scores[1].total();
  return fitted;
}

}  // namespace crowdcheck
