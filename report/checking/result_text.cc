#include "report/checking/result_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/checking/number_text.h"
#include "report/checking/result_fields.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::report {
namespace {

std::string threshold_text(std::string_view subject, logic::Threshold threshold) {
  return fmt::format("{}{}{:.15g}", subject, display_name(threshold.relation), threshold.probability + 0.0);
}

std::string query_text(const checker::PropertyResult& result) {
  if (const auto& measured = result.measured) {
    return measured->quantile ? fmt::format("Q({})=?", *measured->quantile) : "E=?";
  }
  if (const auto& compared = result.compared) {
    return fmt::format("P{}{}", display_name(compared->relation), compared->in_baseline ? "baseline" : "P");
  }
  return result.threshold ? threshold_text("P", *result.threshold) : "P=?";
}

std::string guarantee_text(const checker::PropertyResult& result) {
  const std::optional<checker::Claim>& claim = result.conclusion.claim;
  if (!claim) return "";
  const std::string bound = threshold_text(result.compared ? "difference" : "P", claim->bound);
  return claim->risk == 0 ? bound + " for certain" : fmt::format("{} at {}", bound, confidence_text(claim->risk));
}

std::string notes_text(const checker::PropertyResult& result) {
  std::vector<std::string> notes;
  if (result.compared && result.tally.runs > 0) notes.push_back(comparison_text(result));
  if (!result.exact) notes.emplace_back("asymptotic");
  if (result.measured && result.measured->lower_bound) notes.emplace_back("lower bound");
  if (result.measured && result.measured->can_be_censored) {
    notes.push_back(fmt::format("{} censored", result.measured->censored));
  }
  if (result.rare) notes.push_back(count_with_noun(result.rare->repetitions, "repetition"));
  return fmt::format("{}", fmt::join(notes, ", "));
}

TextCell verdict_cell(checker::Verdict verdict) {
  const TextStyle decided = verdict == checker::Verdict::kHolds ? TextStyle::kGreen : TextStyle::kRed;
  return {std::string(display_name(verdict)), verdict == checker::Verdict::kUndecided ? TextStyle::kYellow : decided};
}

}  // namespace

std::string replay_command_line(const CheckedScene& scene, const Lineage& run, double seconds, std::string_view stem) {
  const std::string branches = run.branches.empty() ? "" : " --branches " + format_branches(run.branches);
  return fmt::format("  {0} --run {1}{2} --duration {3} -o {4}{1}.csv\n", scene.simulate_command, run.run, branches,
                     std::min(seconds, kTimeRange.most), stem);
}

bool is_bounded_above(const checker::PropertyResult& result) {
  if (result.compared) return !checker::is_lower_bound({result.compared->relation, 0});
  return result.threshold && !checker::is_lower_bound(*result.threshold);
}

std::vector<TextColumn> result_columns(const CheckReport& report) {
  const std::string interval = report.joint ? confidence_text(report.joint->alpha) + " joint interval"
                                            : confidence_text(report.accuracy.alpha) + " interval";
  return {{"property"}, {"query"}, {"verdict"}, {"estimate"}, {interval}, {"runs", true}, {"guarantees"}, {"notes"}};
}

std::vector<TextCell> result_cells(const checker::PropertyResult& result) {
  const std::optional<checker::Verdict> verdict = result.conclusion.verdict;
  const EstimateText numbers = estimate_text(result);
  return {{result.name},
          {query_text(result)},
          verdict ? verdict_cell(*verdict) : TextCell{},
          {numbers.estimate},
          {numbers.interval},
          {std::to_string(result.tally.runs)},
          {guarantee_text(result)},
          {notes_text(result)}};
}

std::string replay_text(const CheckReport& report, const checker::PropertyResult& result, std::string_view title) {
  const double seconds = result.horizon_seconds;
  if (const auto& rare = result.rare; rare && rare->witness) {
    return fmt::format("{}: the formula is {} in {}run {}\n{}", title, rare->holds,
                       rare->witness->branches.empty() ? "" : "a branch of ", rare->witness->run,
                       replay_command_line(report.scene, *rare->witness, seconds));
  }
  const bool value = is_bounded_above(result);
  const std::optional<uint64_t> run = value ? result.witness : result.counterexample;
  if (!run || result.measured || result.rare) return "";
  const std::string command = replay_command_line(report.scene, *run, seconds);
  if (!result.compared) return fmt::format("{}: the formula is {} in run {}\n{}", title, value, *run, command);
  if (!result.compared->in_baseline || !report.baseline) {
    return fmt::format("{}: the first formula is {} in run {}, unlike the second\n{}", title, value, *run, command);
  }
  return fmt::format("{}: the formula is {} in run {}, unlike in the baseline\n{}{}", title, value, *run, command,
                     replay_command_line(*report.baseline, *run, seconds, "baseline"));
}

uint64_t max_runs_of_any_property(const checker::Summary& summary) {
  uint64_t runs = 0;
  for (const checker::PropertyResult& result : summary.results) runs = std::max(runs, result.tally.runs);
  return runs;
}

std::string runs_and_time_text(const CheckReport& report, uint64_t runs, double seconds) {
  const Provenance& provenance = report.scene.provenance;
  return fmt::format("{} in {:.2f} s (seed {}, {}, {})\n", count_with_noun(runs, "run"), seconds, provenance.seed,
                     count_with_noun(static_cast<uint64_t>(report.summary.threads), "thread"),
                     provenance.instruction_set);
}

std::string_view stop_reason_text(checker::StopReason reason) {
  if (reason == checker::StopReason::kModelChanged) return "A change of the model ended the work";
  return reason == checker::StopReason::kInterrupted ? "Interrupted" : "The time limit came";
}

std::string more_runs_advice(const CheckReport& report) {
  const auto is_undecided = [](const checker::PropertyResult& result) {
    return result.complete && result.conclusion.verdict == checker::Verdict::kUndecided;
  };
  const auto is_unbounded = [](const checker::PropertyResult& result) {
    const checker::Interval interval = result.conclusion.interval;
    return result.complete && result.measured && result.measured->quantile &&
           (std::isinf(interval.low) || std::isinf(interval.high));
  };
  std::string text;
  if (std::ranges::any_of(report.summary.results, is_undecided)) {
    text = report.accuracy.runs
               ? "A threshold lies within its interval. Take more --runs, or leave that option out to run until it is "
                 "decided.\n"
               : "A threshold lies within its interval. Give a smaller --epsilon to go on for longer.\n";
  }
  if (std::ranges::any_of(report.summary.results, is_unbounded)) {
    text += "A quantile's interval has no end. It may need more runs or, if runs were censored, a longer window.\n";
  }
  return text;
}

std::string joint_risk_text(const CheckReport& report) {
  if (!report.joint) return "";
  return fmt::format("The risks alpha = {} and beta = {} are divided among {}, and so cover them all at once.\n",
                     report.joint->alpha, report.joint->beta, count_with_noun(report.joint->result_count, "result"));
}

std::string count_with_noun(uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace crowdcheck::report
