// The text of `evaluate`: tables of errors, collisions, coverage and calibration.
#include <fmt/core.h>

#include "base/state_time.h"
#include "report/common/text_table.h"
#include "report/forecasting/evaluate_report.h"

namespace crowdcheck::report {
namespace {

using ScoreRows = std::vector<std::vector<TextCell>>;

TextCell score_cell(std::optional<double> value, int digits = 3) {
  return {value ? fmt::format("{:.{}f}", *value, digits) : "-"};
}
TextCell ade_fde_cell(double ade, double fde) { return {fmt::format("{:.3f}/{:.3f}", ade, fde)}; }
TextCell percent_cell(std::optional<double> share) { return {share ? fmt::format("{:.1f}%", 100 * *share) : "-"}; }

// The first column names the rows, and the others hold numbers.
std::string score_table(const std::vector<std::string>& headings, const ScoreRows& rows, bool colour) {
  std::vector<TextColumn> columns;
  columns.reserve(headings.size());
  for (const std::string& heading : headings) columns.push_back({heading, !columns.empty()});
  return format_table(columns, rows, colour);
}

struct ScoredRow {
  TextCell name;
  std::string windows;
  const ForecastScores* scores;
};

std::vector<ScoredRow> scored_rows(const EvaluateReport& report) {
  std::vector<ScoredRow> rows;
  rows.reserve(report.scenes.size() + 2);
  for (const EvaluatedScene& scene : report.scenes) {
    rows.push_back({{scene.name}, std::to_string(scene.scores.person_windows), &scene.scores.model});
  }
  if (rows.size() > 1) rows.push_back({{"mean", TextStyle::kBold}, "", &report.mean});
  rows.push_back({{"straight line"}, "", &report.straight_line_mean});
  return rows;
}

std::string forecast_errors_text(const EvaluateReport& report, bool colour) {
  ScoreRows rows;
  for (const auto& [name, windows, s] : scored_rows(report)) {
    rows.push_back({name, TextCell{windows}, ade_fde_cell(s->ade, s->fde), ade_fde_cell(s->samples_ade, s->samples_fde),
                    ade_fde_cell(s->modes_ade, s->modes_fde), score_cell(s->dtw), score_cell(s->mhd),
                    score_cell(s->energy), score_cell(s->nlp, 2), score_cell(s->density_distance)});
  }
  return fmt::format("Errors: ADE/FDE in metres of the single prediction, and of the best of {}\n", kBestOf) +
         score_table({"scene", "windows", "single", fmt::format("{} samples", kBestOf),
                      fmt::format("{} modes", kBestOf), "DTW", "MHD", "energy", "NLP", "density"},
                     rows, colour);
}

std::string collision_and_coverage_text(const EvaluateReport& report, bool colour) {
  ScoreRows rows;
  for (const auto& [name, windows, s] : scored_rows(report)) {
    rows.push_back({name, percent_cell(s->collision_rate), percent_cell(s->samples_collision_rate),
                    percent_cell(s->true_collision_rate)});
    for (const double coverage : s->horizons.back().coverage) rows.back().push_back(percent_cell(coverage));
  }
  std::vector<std::string> headings = {"scene", "single", "samples", "true"};
  for (const double level : kCoverageLevels) headings.push_back(fmt::format("in {:g}%", 100 * level));
  return fmt::format("Collisions (centres within {} m), and true end points in the forecast's regions\n",
                     kCollisionMetres) +
         score_table(headings, rows, colour);
}

std::string forecast_calibration_text(const EvaluateReport& report, bool colour) {
  ScoreRows rows;
  for (const auto& [name, windows, s] : scored_rows(report)) {
    std::vector<TextCell>& row = rows.emplace_back(1, name);
    for (const Reliability* events : {&s->close_pass, &s->end_point}) {
      row.insert(row.end(), {score_cell(events->calibration_error()), score_cell(events->brier_score()),
                             score_cell(events->brier_skill(), 2), percent_cell(events->wrong_share_of_sure())});
    }
  }
  return fmt::format("Calibration: 'wrong' is the share of the forecasts given at {:g}% or more\n",
                     100 * (1 - Reliability::kSureMargin)) +
         score_table(
             {"scene", "close pass: error", "Brier", "skill", "wrong", "end point: error", "Brier", "skill", "wrong"},
             rows, colour);
}

std::string forecast_reliability_text(const ForecastScores& scores, bool colour) {
  constexpr size_t kPercentInBin = 100 / Reliability::kBins;
  ScoreRows rows;
  for (size_t k = 0; k < Reliability::kBins; ++k) {
    std::vector<TextCell> row = {{fmt::format("{}-{}%", k * kPercentInBin, (k + 1) * kPercentInBin)}};
    for (const Reliability::ProbabilityBin& bin : {scores.close_pass.bins()[k], scores.end_point.bins()[k]}) {
      const auto mean = [&](double sum) { return bin.forecasts > 0 ? percent_cell(sum / bin.weight) : TextCell{"-"}; };
      row.insert(row.end(),
                 {TextCell{std::to_string(bin.forecasts)}, mean(bin.probability_sum), mean(bin.outcome_sum)});
    }
    rows.push_back(std::move(row));
  }
  return "Reliability\n" +
         score_table({"forecast", "close passes", "stated", "happened", "end points", "stated", "happened"}, rows,
                     colour);
}

std::string forecast_horizons_text(const EvaluateReport& report, bool colour) {
  constexpr size_t kMaxRows = 6;
  const size_t times = report.mean.horizons.size();
  const size_t stride = (times + kMaxRows - 1) / kMaxRows;
  ScoreRows rows;
  for (size_t time = (times - 1) % stride; time < times; time += stride) {
    const double seconds = time_of_state(static_cast<int64_t>(time + 1), report.protocol.interval_seconds);
    std::vector<TextCell> row = {{fmt::format("{} s", seconds)}};
    for (const HorizonScores& h : {report.mean.horizons[time], report.straight_line_mean.horizons[time]}) {
      row.insert(row.end(), {ade_fde_cell(h.ade, h.fde), score_cell(h.mhd), score_cell(h.nlp, 2)});
    }
    rows.push_back(std::move(row));
  }
  return "By horizon\n" + score_table({"up to", "single", "MHD", "NLP", "straight line", "MHD", "NLP"}, rows, colour);
}

}  // namespace

std::string to_text(const EvaluateReport& report, bool colour) {
  return fmt::format(
      "{}\n{}\n{}\n{}\n{}\nModel {}{}; {} samples seen and {} predicted, {} s apart; {} runs a moment\n{}",
      forecast_errors_text(report, colour), forecast_horizons_text(report, colour),
      collision_and_coverage_text(report, colour), forecast_calibration_text(report, colour),
      forecast_reliability_text(report.mean, colour), report.scenes.front().provenance.model_kind,
      report.leaves_one_out ? ", fitted without the scene that is scored" : "", report.protocol.observed_samples,
      report.protocol.predicted_samples, report.protocol.interval_seconds, report.runs,
      report.interrupted ? "Interrupted: these are the scenes and moments that were reached\n" : "");
}

}  // namespace crowdcheck::report
