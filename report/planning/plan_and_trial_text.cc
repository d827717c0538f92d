#include "report/planning/plan_and_trial_report.h"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "report/common/text_table.h"

namespace crowdcheck::report {
namespace {

std::string interval_heading(double alpha) { return fmt::format("{:.10g}% interval", 100 * (1 - alpha)); }

// Adding zero turns -0 into 0.
std::string velocity_text(Vec2 velocity) {
  const auto rounded = [](double value) { return std::round(100 * value) / 100 + 0.0; };
  return fmt::format("[{:.2f}, {:.2f}]", rounded(velocity.x), rounded(velocity.y));
}

std::string turn_text(double radians) {
  const double degrees = std::round(std::abs(radians) * 180 / std::numbers::pi);
  if (degrees == 0) return "ahead";
  return degrees == 180 ? "back" : fmt::format("{}° {}", degrees, radians > 0 ? "left" : "right");
}

std::string move_name(const planner::Move& move) {
  if (move.hold_seconds == 0) return "follow the route";
  if (std::isinf(move.hold_seconds)) return "wait";
  return fmt::format("{} for {} s", move.stops() ? "stop" : turn_text(move.turn_radians), move.hold_seconds);
}

std::string advice_instruction(const planner::Advice& advice) {
  const planner::Move& move = advice.best.move;
  if (advice.arrived) return "stop. You have arrived.";
  if (advice.no_route) return "stop. There is no way to the goal from here.";
  if (std::isinf(move.hold_seconds)) return "stop, and wait for the way to clear.";
  if (move.stops()) return fmt::format("stop for {} s, then head for the goal.", move.hold_seconds);
  const double speed = norm(move.velocity);
  if (move.hold_seconds == 0) return fmt::format("head for the goal at {:.2f} m/s.", speed);
  if (move.turn_radians == 0) {
    return fmt::format("head for the goal, but slow down to {:.2f} m/s for {} s.", speed, move.hold_seconds);
  }
  return fmt::format("turn {} from the way to the goal, walk for {} s at {:.2f} m/s, then head for the goal.",
                     turn_text(move.turn_radians), move.hold_seconds, speed);
}

std::string advice_text(const PlanReport& report) {
  const planner::RatedMove& best = report.advice.best;
  std::string text = fmt::format("{}: {}\n", report.party.front(), advice_instruction(report.advice));
  if (report.party.size() > 1 && !best.move.stops()) {
    text += fmt::format("Keep with {}: the party's velocity is {}, and yours {}.\n",
                        fmt::join(std::span(report.party).subspan(1), ", "), velocity_text(best.move.velocity),
                        velocity_text(best.user_velocity));
  }
  const std::vector<planner::RatedMove>& ranking = report.advice.ranking;
  if (ranking.size() < 2) return text;
  if (report.advice.chosen_by_robustness) {
    text += "No move is likely to keep the constraints. This one breaks them by least.\n";
  } else if (ranking[1].interval.low > best.interval.high + report.options.tolerance) {
    text +=
        "Other moves have a higher probability. This one counts on new advice to avert later trouble: ask again "
        "soon.\n";
  }
  return text;
}

std::vector<TextCell> move_row(const planner::RatedMove& rated, bool advised) {
  const bool waits = std::isinf(rated.move.hold_seconds);
  return {{move_name(rated.move)},
          {fmt::format("{:.2f}", norm(rated.move.velocity))},
          {velocity_text(rated.move.velocity)},
          {fmt::format("{:.3f}", rated.probability())},
          {fmt::format("[{:.3f}, {:.3f}]", rated.interval.low, rated.interval.high)},
          {std::to_string(rated.tally.runs)},
          {waits ? "-" : fmt::format("{:.1f} s", rated.seconds_to_goal)},
          {advised ? "advised" : "", TextStyle::kGreen}};
}

std::vector<TextCell> policy_row(const TrialReport& report, size_t policy) {
  const planner::PolicyScore& score = report.summary.scores.at(policy);
  const auto share = [&](uint64_t count) {
    return fmt::format("{:.1f}%", 100 * static_cast<double>(count) / static_cast<double>(score.walks));
  };
  const checker::Interval interval = report.contact_interval(score);
  return {{std::string(planner::kPolicyNames.at(policy))},
          {share(score.with_contact)},
          {fmt::format("[{:.1f}%, {:.1f}%]", 100 * interval.low, 100 * interval.high)},
          {report.party_size > 1 ? share(score.separated) : ""},
          {share(score.arrived)},
          {fmt::format("{:.2f}", score.time_ratio)}};
}

}  // namespace

checker::Interval TrialReport::contact_interval(const planner::PolicyScore& score) const {
  if (score.walks == 0) return {};
  return checker::clopper_pearson({score.walks, score.with_contact}, options.alpha / 2, options.alpha / 2);
}

std::optional<TrialReport::Latency> TrialReport::latency() const {
  const std::vector<double>& sorted = summary.decision_seconds;
  if (sorted.empty()) return std::nullopt;
  const auto milliseconds = [&](double share) {
    return 1000 * sorted[static_cast<size_t>(std::ceil(share * static_cast<double>(sorted.size()))) - 1];
  };
  return Latency{milliseconds(0.5), milliseconds(0.95), milliseconds(1)};
}

std::string to_text(const PlanReport& report, bool colour) {
  const planner::Advice& advice = report.advice;
  if (advice.arrived || advice.no_route) return advice_text(report);
  std::vector<std::vector<TextCell>> rows;
  rows.reserve(advice.ranking.size());
  for (const planner::RatedMove& rated : advice.ranking) rows.push_back(move_row(rated, rows.empty()));
  const std::vector<TextColumn> columns = {
      {"move"},       {"m/s", true},     {"velocity"}, {"probability", true}, {interval_heading(report.options.alpha)},
      {"runs", true}, {"to goal", true}, {""}};
  return fmt::format("{}\n{}\n{} runs in {:.2f} s (model {}, seed {})\n", advice_text(report),
                     format_table(columns, rows, colour), advice.runs, report.seconds, report.provenance.model_kind,
                     report.provenance.seed);
}

std::string to_text(const TrialReport& report, bool colour) {
  const uint64_t walks = report.summary.scores.front().walks;
  if (walks == 0) return "interrupted before the first walk ended\n";
  std::vector<std::vector<TextCell>> rows;
  for (size_t policy = 0; policy < planner::kPolicyNames.size(); ++policy) rows.push_back(policy_row(report, policy));
  const std::vector<TextColumn> columns = {{"rule"},        {"contact", true}, {interval_heading(report.options.alpha)},
                                           {"apart", true}, {"arrived", true}, {"time ratio", true}};
  std::string text = format_table(columns, rows, colour) + '\n';
  if (const auto latency = report.latency()) {
    text += fmt::format("{} decisions: median {:.1f} ms, 95% within {:.1f} ms, most {:.1f} ms\n",
                        report.summary.decision_seconds.size(), latency->median_ms, latency->p95_ms, latency->max_ms);
  }
  return text + fmt::format("{}{} walk{} in {:.1f} s (forecast {}, seed {})\n",
                            report.summary.interrupted ? "interrupted after " : "", walks, walks == 1 ? "" : "s",
                            report.seconds, report.provenance.model_kind, report.provenance.seed);
}

}  // namespace crowdcheck::report
