// Says how sure a check has to be, and by which method.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "app/common/run_settings.h"
#include "checker/options.h"
#include "logic/property.h"
#include "report/checking/check_report.h"

namespace crowdcheck::app {

// A field that is absent has the default of checker::Accuracy, which also says what each one means.
struct StatisticsRequest {
  std::optional<double> epsilon;
  std::optional<double> alpha;
  std::optional<double> beta;
  bool joint = false;  // Makes alpha and beta cover all properties and rows at once.
  std::optional<double> indifference;
  std::string method;
  std::optional<uint64_t> runs;
  std::optional<double> time_limit_seconds;

  // These are for splitting alone. The score is an expression that is higher closer to the rare outcome.
  std::optional<double> relative_error;
  std::optional<uint64_t> particles;
  std::string score;
};

// Throws Error for a bad value, and for options that do not go together.
checker::Options checker_options_of(const StatisticsRequest& request, const RunSettings& settings);

// Returns a warning if the request has options that none of these properties has a use for.
Warnings unused_options(const StatisticsRequest& request, std::span<const logic::Property> properties);

// Gives each of so many results an equal part of alpha and of beta (Bonferroni's correction). Returns the totals.
report::JointRisk divide_risks(checker::Accuracy& accuracy, uint64_t parts);

}  // namespace crowdcheck::app
