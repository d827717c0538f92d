#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/report.h"
#include "io/report_table.h"
#include "io/report_words.h"

namespace crowdcheck::io {
namespace {

std::string threshold_text(logic::Threshold threshold) {
  return fmt::format("P{}{:.15g}", word_for(threshold.relation), threshold.probability);
}

std::string confidence_text(double risk) {
  return risk >= 1e-9 ? fmt::format("{:.12g}%", 100 * (1 - risk)) : fmt::format("1-{}", risk);
}

std::string claim_text(const checker::Claim& claim) {
  if (claim.risk == 0) return fmt::format("{} for certain", threshold_text(claim.bound));
  return fmt::format("{} at {}", threshold_text(claim.bound), confidence_text(claim.risk));
}

// Enough for two digits of the interval's width.
int decimals_for(checker::Interval interval) {
  return static_cast<int>(std::clamp(1 - std::floor(std::log10(interval.high - interval.low)), 3.0, 15.0));
}

// Rounded outward, so that it claims no more than is known.
std::string interval_text(checker::Interval interval, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return fmt::format("[{:.{}f}, {:.{}f}]", std::floor(interval.low * scale) / scale, decimals,
                     std::ceil(interval.high * scale) / scale, decimals);
}

TextCell verdict_cell(checker::Verdict verdict) {
  const Ink decided = verdict == checker::Verdict::kHolds ? Ink::kGreen : Ink::kRed;
  return {std::string(word_for(verdict)), verdict == checker::Verdict::kUndecided ? Ink::kYellow : decided};
}

std::vector<TextCell> check_row(const checker::Result& result) {
  const checker::Conclusion& conclusion = result.conclusion;
  const int decimals = decimals_for(conclusion.interval);
  return {{result.name},
          {result.threshold ? threshold_text(*result.threshold) : "P=?"},
          conclusion.verdict ? verdict_cell(*conclusion.verdict) : TextCell{},
          {result.estimate() ? fmt::format("{:.{}f}", *result.estimate(), decimals) : "-"},
          {interval_text(conclusion.interval, decimals)},
          {std::to_string(result.tally.runs)},
          {conclusion.claim ? claim_text(*conclusion.claim) : ""}};
}

// Under an upper bound it is the runs that satisfy the formula which count against the property.
std::string replay_text(const CheckReport& report) {
  std::string text;
  for (const checker::Result& result : report.summary.results) {
    const bool upper_bound = result.threshold && !checker::is_lower_bound(*result.threshold);
    const std::optional<uint64_t> run = upper_bound ? result.witness : result.counterexample;
    if (!run) continue;
    text += fmt::format("{}: the formula is {} in run {}\n  {}\n", result.name, upper_bound, *run,
                        report.replay_command(*run, result.horizon_seconds));
  }
  return text.empty() ? text : '\n' + text;
}

std::string check_footer(const CheckReport& report) {
  const checker::Summary& summary = report.summary;
  uint64_t runs = 0;
  for (const checker::Result& result : summary.results) runs = std::max(runs, result.tally.runs);
  std::string text = fmt::format("\n{} run{} in {:.2f} s (seed {}, {} thread{}, {})\n", runs, runs == 1 ? "" : "s",
                                 summary.seconds, report.provenance.seed, summary.threads,
                                 summary.threads == 1 ? "" : "s", report.provenance.instruction_set);
  if (summary.stopped != checker::StopReason::kFinished) {
    text += fmt::format("{} before every property had its runs. The intervals allow for that.\n",
                        summary.stopped == checker::StopReason::kInterrupted ? "Interrupted" : "The time limit came");
  }
  const auto lacks_runs = [](const checker::Result& result) {
    return result.complete && result.conclusion.verdict == checker::Verdict::kUndecided;
  };
  if (report.accuracy.runs && std::ranges::any_of(summary.results, lacks_runs)) {
    text +=
        "A threshold lies within its interval. Take more --runs, or leave that option out to run until it is "
        "decided.\n";
  }
  return text;
}

std::vector<TextCell> monitor_row(const MonitorResult& result) {
  const logic::Evaluation& evaluation = result.evaluation;
  TextCell value = {"undecided", Ink::kYellow};
  if (evaluation.value) value = *evaluation.value ? TextCell{"true", Ink::kGreen} : TextCell{"false", Ink::kRed};
  // Adding zero turns -0 into 0.
  return {{result.name}, value, {evaluation.robustness ? fmt::format("{:.6g}", *evaluation.robustness + 0.0) : "-"}};
}

}  // namespace

std::string to_text(const CheckReport& report, bool colour) {
  const std::vector<TextColumn> columns = {
      {"property"},   {"query"},     {"verdict"}, {"estimate"}, {confidence_text(report.accuracy.alpha) + " interval"},
      {"runs", true}, {"guarantees"}};
  std::vector<std::vector<TextCell>> rows;
  for (const checker::Result& result : report.summary.results) rows.push_back(check_row(result));
  return format_table(columns, rows, colour) + replay_text(report) + check_footer(report);
}

std::string to_text(const MonitorReport& report, bool colour) {
  std::vector<std::vector<TextCell>> rows;
  for (const MonitorResult& result : report.results) rows.push_back(monitor_row(result));
  return format_table({{"property"}, {"value"}, {"robustness", true}}, rows, colour);
}

}  // namespace crowdcheck::io
