#include "checker/methods.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>
#include <vector>

#include "checker/statistics/confidence_sequence_rule.h"
#include "checker/statistics/fixed_sample_rule.h"
#include "checker/statistics/sprt.h"

namespace crowdcheck::checker {
namespace {

struct RuleRequest {
  std::string name;
  std::optional<logic::Threshold> threshold;
  const Accuracy& accuracy;
  Warnings& warnings;
};

using RulePointer = std::unique_ptr<StoppingRule>;

template <uint64_t (*kSampleSize)(double epsilon, double alpha)>
RulePointer make_fixed_size_rule(const RuleRequest& request) {
  const uint64_t runs = kSampleSize(request.accuracy.epsilon, request.accuracy.alpha);
  return std::make_unique<FixedSampleRule>(request.name, runs, request.threshold, request.accuracy);
}

RulePointer make_sequential_rule(const RuleRequest& request) {
  return std::make_unique<ConfidenceSequenceRule>(request.threshold, request.accuracy);
}

RulePointer make_sprt(const RuleRequest& request) {
  const logic::Threshold threshold = request.threshold.value_or(logic::Threshold{});
  const double theta = threshold.probability;
  const double indifference = request.accuracy.indifference.value_or(default_indifference(theta));
  if (theta > 0 && theta < 1 && (theta - indifference <= 0 || theta + indifference >= 1)) {
    request.warnings.push_back(
        fmt::format("an indifference of {} round {} reaches {}, so a single run can decide the test", indifference,
                    theta, theta < 0.5 ? 0 : 1));
  }
  return std::make_unique<Sprt>(threshold, indifference, request.accuracy);
}

struct MethodEntry {
  std::string_view name;
  Method method;
  bool answers_estimates;
  bool answers_thresholds;
  RulePointer (*make)(const RuleRequest&);  // Null for splitting, which does not count successes.
};

constexpr auto kMethodTable = std::to_array<MethodEntry>({
    {"okamoto", Method::kDefault, true, false, make_fixed_size_rule<okamoto_sample_size>},
    {"sprt", Method::kDefault, false, true, make_sprt},
    {"exact", Method::kExact, true, false, make_fixed_size_rule<clopper_pearson_sample_size>},
    {"sequential", Method::kSequential, true, true, make_sequential_rule},
    {"splitting", Method::kSplitting, true, false, nullptr},
});

// Returns null if the method does not answer that kind of query.
const MethodEntry* find_method_entry(Method method, bool has_threshold) {
  const auto* entry = std::ranges::find_if(kMethodTable, [&](const MethodEntry& one) {
    return one.method == method && (has_threshold ? one.answers_thresholds : one.answers_estimates);
  });
  return entry != kMethodTable.end() ? entry : nullptr;
}

}  // namespace

Method parse_method(std::string_view name) {
  if (name.empty()) return Method::kDefault;
  std::vector<std::string> known;
  for (const MethodEntry& entry : kMethodTable) {
    if (entry.name == name) return entry.method;
    known.emplace_back(entry.name);
  }
  throw Error(
      fmt::format("--method must be one of {}, not '{}'{}", fmt::join(known, ", "), name, did_you_mean(name, known)));
}

std::string_view method_name(Method method) {
  if (method == Method::kDefault) return "the default";
  const auto* entry = std::ranges::find(kMethodTable, method, &MethodEntry::method);
  if (entry == kMethodTable.end()) throw std::logic_error("a method has no row in the table of methods");
  return entry->name;
}

bool answers_thresholds(Method method) { return find_method_entry(method, true) != nullptr; }

bool method_applies(Method method, const logic::Property& property) {
  return !property.measure && !property.comparison &&
         find_method_entry(method, property.threshold.has_value()) != nullptr;
}

std::unique_ptr<StoppingRule> make_stopping_rule(std::optional<logic::Threshold> threshold, const Accuracy& accuracy,
                                                 Warnings& warnings) {
  if (accuracy.runs) return std::make_unique<FixedSampleRule>("fixed", *accuracy.runs, threshold, accuracy);
  const MethodEntry* entry = find_method_entry(accuracy.method, threshold.has_value());
  if (entry == nullptr || entry->make == nullptr) entry = find_method_entry(Method::kDefault, threshold.has_value());
  const RuleRequest request = {std::string(entry->name), threshold, accuracy, warnings};
  // No run can change the answer to a threshold such as P>=0 or P>1.
  if (threshold && satisfies(0, *threshold) == satisfies(1, *threshold)) {
    return std::make_unique<FixedSampleRule>(request.name, 0, threshold, accuracy);
  }
  return entry->make(request);
}

}  // namespace crowdcheck::checker
