// The table of the methods that --method can name, with the queries that each answers and the stopping rule it uses.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "checker/options.h"
#include "checker/statistics/stopping_rule.h"
#include "logic/property.h"

namespace crowdcheck::checker {

// "okamoto" and "sprt" are the defaults for their queries, so they and an empty name give Method::kDefault. Throws
// Error, with the list of names, for an unknown one.
Method parse_method(std::string_view name);

// The name that parse_method() takes, or "the default". Checkpoints store it.
std::string_view method_name(Method method);

// Whether the method answers a query such as `P>=0.9 [ f ]`. Every method answers `P=? [ f ]`.
bool answers_thresholds(Method method);

// Whether choosing the method has any effect on the property. None has on a measure or a comparison.
bool method_applies(Method method, const logic::Property& property);

// Makes the stopping rule for a threshold or, without one, for an estimate. A query that `accuracy.method` does not
// answer gets its default rule. Throws Error if the rule would take more than kMaxRuns.
std::unique_ptr<StoppingRule> make_stopping_rule(std::optional<logic::Threshold> threshold, const Accuracy& accuracy,
                                                 Warnings& warnings);

}  // namespace crowdcheck::checker
