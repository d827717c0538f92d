// The results of `plan` and `trial`, as text for people and as JSON for scripts.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "models/sensing/anomaly/familiarity.h"
#include "planner/online_planner.h"
#include "planner/trial/trial.h"
#include "report/common/provenance.h"

namespace crowdcheck::report {

struct PlanReport {
  Provenance provenance;
  planner::PlannerOptions options;
  std::vector<std::string> party;  // The user comes first.
  planner::Advice advice;
  double seconds = 0;
  Warnings warnings;
};

// The answer to one view of a stream.
struct StreamAnswer {
  double time = 0;  // The view's own time.
  planner::OnlineAdvice online_advice;
  std::optional<sensing::Familiarity> familiarity;  // It is present only if it was asked for.
  double seconds = 0;                               // How long the answer took.
};

struct TrialReport {
  struct Latency {
    double median_ms = 0;
    double p95_ms = 0;
    double max_ms = 0;
  };

  Provenance provenance;  // Its model is the one that the planner forecasts with.
  planner::PlannerOptions options;
  size_t party_size = 1;
  planner::TrialSummary summary;
  double seconds = 0;
  Warnings warnings;

  [[nodiscard]] checker::Interval contact_interval(const planner::PolicyScore& score) const;
  [[nodiscard]] std::optional<Latency> latency() const;  // Absent if no decision was made.
};

std::string to_text(const PlanReport& report, bool colour);
std::string to_text(const TrialReport& report, bool colour);

std::string to_json(const PlanReport& report);
std::string to_json(const TrialReport& report);

// The answers of `plan --stream`. Each is one line of JSON that ends in "\n".
std::string stream_answer_line(const StreamAnswer& answer);
std::string stream_error_line(std::string_view cause);

}  // namespace crowdcheck::report
