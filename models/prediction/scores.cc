#include "models/prediction/scores.h"

#include <algorithm>
#include <limits>

#include "models/prediction/encounters.h"
#include "models/prediction/modes.h"

namespace crowdcheck {
namespace {

void keep_best(PathView path, PathView truth, double& ade, double& fde) {
  ade = std::min(ade, average_distance(path, truth));
  fde = std::min(fde, norm(path.back() - truth.back()));
}

void score_best_of(PathView runs, PathView truth, RandomStream random, ForecastScores& scores) {
  const size_t times = truth.size();
  scores.samples_ade = scores.samples_fde = scores.modes_ade = scores.modes_fde = std::numeric_limits<double>::max();
  for (size_t run = 0; run < std::min(kBestOf, runs.size() / times); ++run) {
    keep_best(runs.subspan(run * times, times), truth, scores.samples_ade, scores.samples_fde);
  }
  for (const PathMode& mode : condense_paths(runs, times, kBestOf, random)) {
    keep_best(mode.path, truth, scores.modes_ade, scores.modes_fde);
  }
}

ForecastScores score_window(PathView runs, PathView single, PathView truth, double every) {
  const size_t times = truth.size();
  const std::vector<double> hausdorff = hausdorff_distances(single, truth);
  std::vector<Vec2> positions(runs.size() / times);
  ForecastScores scores;
  double errors = 0;
  double surprises = 0;
  for (size_t time = 0; time < times; ++time) {
    gather_positions(runs, time, positions);
    const auto so_far = static_cast<double>(time + 1);
    scores.fde = norm(single[time] - truth[time]);
    errors += scores.fde;
    surprises += negative_log_probability(positions, truth[time], so_far * every);
    scores.ade = errors / so_far;
    scores.nlp = surprises / so_far;
    scores.mhd = hausdorff[time];
    scores.energy += position_energy_score(positions, truth[time]) / static_cast<double>(times);
    HorizonScores horizon = {scores.ade, scores.fde, scores.nlp, scores.mhd, {}};
    const double nearer = share_nearer(positions, single[time], truth[time]);
    std::ranges::transform(kRegionLevels, horizon.coverage.begin(), [&](double q) { return nearer < q ? 1.0 : 0.0; });
    scores.horizons.push_back(horizon);
  }
  scores.dtw = warped_distance(single, truth);
  return scores;
}

void judge_end_points(PathView runs, PathView truth, Vec2 line_end, Reliability& reliability) {
  const size_t count = runs.size() / truth.size();
  for (const double radius : kEndRadii) {
    double within = 0;
    for (size_t run = 1; run <= count; ++run) within += norm(runs[run * truth.size() - 1] - line_end) < radius ? 1 : 0;
    reliability.add(within / static_cast<double>(count), norm(truth.back() - line_end) < radius);
  }
}

std::vector<PathView> paths_in_run(std::span<const PathView> forecasts, size_t run, size_t times) {
  std::vector<PathView> paths(forecasts.size());
  std::ranges::transform(forecasts, paths.begin(), [&](PathView runs) { return runs.subspan(run * times, times); });
  return paths;
}

void judge_close_passes(std::span<const Vec2> starts, std::span<const PathView> forecasts,
                        std::span<const PathView> truths, Reliability& reliability) {
  const size_t times = truths.front().size();
  const size_t runs = forecasts.front().size() / times;
  const ClosePasses passes(starts, kFarMetres, kCloseMetres);
  std::vector<double> counts(starts.size());
  for (size_t run = 0; run < runs; ++run) {
    const std::vector<bool> passed = passes.among(paths_in_run(forecasts, run, times));
    for (size_t k = 0; k < counts.size(); ++k) counts[k] += passed[k] ? 1 : 0;
  }
  const std::vector<bool> happened = passes.among(truths);
  for (size_t k = 0; k < counts.size(); ++k) {
    if (passes.is_possible_for(k)) reliability.add(counts[k] / static_cast<double>(runs), happened[k]);
  }
}

}  // namespace

void ForecastScores::add_figures(const ForecastScores& other, double weight) {
  for (const ScoreField& field : kScoreFields) this->*field.member += weight * other.*field.member;
  horizons.resize(std::max(horizons.size(), other.horizons.size()));
  for (size_t time = 0; time < other.horizons.size(); ++time) {
    HorizonScores& sum = horizons[time];
    const HorizonScores& part = other.horizons[time];
    for (const auto member : {&HorizonScores::ade, &HorizonScores::fde, &HorizonScores::nlp, &HorizonScores::mhd}) {
      sum.*member += weight * part.*member;
    }
    for (size_t k = 0; k < sum.coverage.size(); ++k) sum.coverage[k] += weight * part.coverage[k];
  }
}

std::vector<Vec2> straight_line(const Person& person, double every, size_t times) {
  const Vec2 velocity = person.paces.empty() ? person.velocity.centre() : person.paces.front();
  std::vector<Vec2> path(times);
  for (size_t k = 0; k < times; ++k) path[k] = person.at.centre() + static_cast<double>(k + 1) * every * velocity;
  return path;
}

void ScoreSheet::add(const Moment& moment, std::span<const PathView> forecasts, double every, RandomWords key) {
  const size_t times = moment.truths.front().path.size();
  const size_t samples = std::min(kBestOf, forecasts.front().size() / times);
  std::vector<Vec2> starts;
  std::vector<PathView> truths;
  std::vector<std::vector<Vec2>> singles;
  for (size_t k = 0; k < forecasts.size(); ++k) {
    const Person& person = moment.people[moment.truths[k].person];
    const RandomStream random(key, static_cast<uint32_t>(moment.truths[k].person));
    const PathView truth = truths.emplace_back(moment.truths[k].path);
    starts.push_back(person.at.centre());
    singles.push_back(condense_paths(forecasts[k], times, 1, random).front().path);
    ForecastScores scores = score_window(forecasts[k], singles.back(), truth, every);
    score_best_of(forecasts[k], truth, random, scores);
    sums_.add_figures(scores, 1);
    judge_end_points(forecasts[k], truth, straight_line(person, every, times).back(), sums_.end_point);
    predicted_.add(forecasts[k].first(samples * times));
    true_.add(truth);
  }
  windows_ += forecasts.size();
  judge_close_passes(starts, forecasts, truths, sums_.close_pass);
  sums_.collision_rate += count_colliding(std::vector<PathView>(singles.begin(), singles.end()), kCollisionMetres);
  sums_.true_collision_rate += count_colliding(truths, kCollisionMetres);
  for (size_t run = 0; run < samples; ++run) {
    sums_.samples_collision_rate +=
        count_colliding(paths_in_run(forecasts, run, times), kCollisionMetres) / static_cast<double>(samples);
  }
}

void ScoreSheet::add(const ScoreSheet& other) {
  windows_ += other.windows_;
  sums_.add_figures(other.sums_, 1);
  sums_.close_pass.add(other.sums_.close_pass);
  sums_.end_point.add(other.sums_.end_point);
  predicted_.add(other.predicted_);
  true_.add(other.true_);
}

ForecastScores ScoreSheet::scores() const {
  ForecastScores means;
  means.add_figures(sums_, 1 / static_cast<double>(windows_));
  means.density_distance = predicted_.distance_to(true_);
  means.close_pass = sums_.close_pass;
  means.end_point = sums_.end_point;
  return means;
}

ForecastScores mean_scores(std::span<const ForecastScores> scenes) {
  ForecastScores mean;
  for (const ForecastScores& scene : scenes) {
    mean.add_figures(scene, 1 / static_cast<double>(scenes.size()));
    for (const auto events : {&ForecastScores::close_pass, &ForecastScores::end_point}) {
      (mean.*events).add(scene.*events, 1 / std::max(static_cast<double>((scene.*events).forecasts()), 1.0));
    }
  }
  return mean;
}

}  // namespace crowdcheck
