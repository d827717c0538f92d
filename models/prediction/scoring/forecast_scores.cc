#include "models/prediction/scoring/forecast_scores.h"

#include <algorithm>
#include <limits>

#include "models/prediction/scoring/encounters.h"
#include "models/prediction/trajectory_modes.h"

namespace crowdcheck {
namespace {

void keep_best(TrajectoryView trajectory, TrajectoryView truth, double& ade, double& fde) {
  ade = std::min(ade, average_distance(trajectory, truth));
  fde = std::min(fde, norm(trajectory.back() - truth.back()));
}

void score_best_of(TrajectoryView runs, TrajectoryView truth, RandomStream random, ForecastScores& scores) {
  const size_t times = truth.size();
  scores.samples_ade = scores.samples_fde = scores.modes_ade = scores.modes_fde = std::numeric_limits<double>::max();
  for (size_t run = 0; run < std::min(kBestOf, runs.size() / times); ++run) {
    keep_best(runs.subspan(run * times, times), truth, scores.samples_ade, scores.samples_fde);
  }
  for (const TrajectoryMode& mode : cluster_trajectories(runs, times, kBestOf, random)) {
    keep_best(mode.trajectory, truth, scores.modes_ade, scores.modes_fde);
  }
}

ForecastScores score_person_window(TrajectoryView runs, TrajectoryView single, TrajectoryView truth,
                                   double interval_seconds) {
  const size_t times = truth.size();
  const std::vector<double> hausdorff = hausdorff_distances(single, truth);
  std::vector<Vec2> positions(runs.size() / times);
  ForecastScores scores;
  double errors = 0;
  double nlp_sum = 0;
  for (size_t time = 0; time < times; ++time) {
    gather_positions(runs, time, positions);
    const auto times_so_far = static_cast<double>(time + 1);
    scores.fde = norm(single[time] - truth[time]);
    errors += scores.fde;
    nlp_sum += negative_log_probability(positions, truth[time], times_so_far * interval_seconds);
    scores.ade = errors / times_so_far;
    scores.nlp = nlp_sum / times_so_far;
    scores.mhd = hausdorff[time];
    scores.energy += position_energy_score(positions, truth[time]) / static_cast<double>(times);
    HorizonScores horizon = {scores.ade, scores.fde, scores.nlp, scores.mhd, {}};
    const double nearer = share_nearer(positions, single[time], truth[time]);
    std::ranges::transform(kCoverageLevels, horizon.coverage.begin(), [&](double q) { return nearer < q ? 1.0 : 0.0; });
    scores.horizons.push_back(horizon);
  }
  scores.dtw = time_warping_distance(single, truth);
  return scores;
}

void add_end_point_events(TrajectoryView runs, TrajectoryView truth, Vec2 line_end, Reliability& reliability) {
  const size_t count = runs.size() / truth.size();
  for (const double radius : kEndPointRadii) {
    double within = 0;
    for (size_t run = 1; run <= count; ++run) within += norm(runs[run * truth.size() - 1] - line_end) < radius ? 1 : 0;
    reliability.add(within / static_cast<double>(count), norm(truth.back() - line_end) < radius);
  }
}

std::vector<TrajectoryView> trajectories_in_run(std::span<const TrajectoryView> forecasts, size_t run, size_t times) {
  std::vector<TrajectoryView> trajectories(forecasts.size());
  std::ranges::transform(forecasts, trajectories.begin(),
                         [&](TrajectoryView runs) { return runs.subspan(run * times, times); });
  return trajectories;
}

void add_close_pass_events(std::span<const Vec2> starts, std::span<const TrajectoryView> forecasts,
                           std::span<const TrajectoryView> ground_truths, Reliability& reliability) {
  const size_t times = ground_truths.front().size();
  const size_t runs = forecasts.front().size() / times;
  const ClosePassFinder passes(starts, kFarMetres, kCloseMetres);
  std::vector<double> counts(starts.size());
  for (size_t run = 0; run < runs; ++run) {
    const std::vector<bool> passed = passes.find_in(trajectories_in_run(forecasts, run, times));
    for (size_t k = 0; k < counts.size(); ++k) counts[k] += passed[k] ? 1 : 0;
  }
  const std::vector<bool> happened = passes.find_in(ground_truths);
  for (size_t k = 0; k < counts.size(); ++k) {
    if (passes.is_possible_for(k)) reliability.add(counts[k] / static_cast<double>(runs), happened[k]);
  }
}

}  // namespace

void ForecastScores::add_weighted(const ForecastScores& other, double weight) {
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

std::vector<Vec2> straight_line_forecast(const Person& person, double interval_seconds, size_t times) {
  const Vec2 velocity = person.paces.empty() ? person.velocity.centre() : person.paces.front();
  std::vector<Vec2> trajectory(times);
  for (size_t k = 0; k < times; ++k)
    trajectory[k] = person.at.centre() + static_cast<double>(k + 1) * interval_seconds * velocity;
  return trajectory;
}

void ScoreAccumulator::add(const ForecastWindow& window, std::span<const TrajectoryView> forecasts,
                           double interval_seconds, RandomWords key) {
  const size_t times = window.ground_truths.front().trajectory.size();
  const size_t samples = std::min(kBestOf, forecasts.front().size() / times);
  std::vector<Vec2> starts;
  std::vector<TrajectoryView> ground_truths;
  std::vector<std::vector<Vec2>> singles;
  for (size_t k = 0; k < forecasts.size(); ++k) {
    const Person& person = window.people[window.ground_truths[k].person];
    const RandomStream random(key, static_cast<uint32_t>(window.ground_truths[k].person));
    const TrajectoryView truth = ground_truths.emplace_back(window.ground_truths[k].trajectory);
    starts.push_back(person.at.centre());
    singles.push_back(cluster_trajectories(forecasts[k], times, 1, random).front().trajectory);
    ForecastScores scores = score_person_window(forecasts[k], singles.back(), truth, interval_seconds);
    score_best_of(forecasts[k], truth, random, scores);
    sums_.add_weighted(scores, 1);
    add_end_point_events(forecasts[k], truth, straight_line_forecast(person, interval_seconds, times).back(),
                         sums_.end_point);
    predicted_density_.add(forecasts[k].first(samples * times));
    true_density_.add(truth);
  }
  person_windows_ += forecasts.size();
  add_close_pass_events(starts, forecasts, ground_truths, sums_.close_pass);
  sums_.collision_rate +=
      count_colliding(std::vector<TrajectoryView>(singles.begin(), singles.end()), kCollisionMetres);
  sums_.true_collision_rate += count_colliding(ground_truths, kCollisionMetres);
  for (size_t run = 0; run < samples; ++run) {
    sums_.samples_collision_rate +=
        count_colliding(trajectories_in_run(forecasts, run, times), kCollisionMetres) / static_cast<double>(samples);
  }
}

void ScoreAccumulator::add(const ScoreAccumulator& other) {
  person_windows_ += other.person_windows_;
  sums_.add_weighted(other.sums_, 1);
  sums_.close_pass.add(other.sums_.close_pass);
  sums_.end_point.add(other.sums_.end_point);
  predicted_density_.add(other.predicted_density_);
  true_density_.add(other.true_density_);
}

ForecastScores ScoreAccumulator::scores() const {
  ForecastScores means;
  means.add_weighted(sums_, 1 / static_cast<double>(person_windows_));
  means.density_distance = predicted_density_.distance_to(true_density_);
  means.close_pass = sums_.close_pass;
  means.end_point = sums_.end_point;
  return means;
}

ForecastScores mean_scores(std::span<const ForecastScores> scenes) {
  ForecastScores mean;
  for (const ForecastScores& scene : scenes) {
    mean.add_weighted(scene, 1 / static_cast<double>(scenes.size()));
    for (const auto events : {&ForecastScores::close_pass, &ForecastScores::end_point}) {
      (mean.*events).add(scene.*events, 1 / std::max(static_cast<double>((scene.*events).forecasts()), 1.0));
    }
  }
  return mean;
}

}  // namespace crowdcheck
