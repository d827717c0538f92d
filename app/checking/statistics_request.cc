#include "app/checking/statistics_request.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/methods.h"

namespace crowdcheck::app {

checker::Options checker_options_of(const StatisticsRequest& request, const RunSettings& settings) {
  checker::Options options;
  options.seed = settings.seed;
  options.threads = settings.threads;
  options.time_limit_seconds = request.time_limit_seconds;
  checker::Accuracy& accuracy = options.accuracy;
  accuracy.method = checker::parse_method(request.method);
  accuracy.epsilon = request.epsilon.value_or(accuracy.epsilon);
  accuracy.alpha = request.alpha.value_or(accuracy.alpha);
  accuracy.beta = request.beta.value_or(accuracy.beta);
  accuracy.indifference = request.indifference;
  accuracy.runs = request.runs;
  accuracy.relative_error = request.relative_error.value_or(accuracy.relative_error);
  accuracy.particles = request.particles.value_or(accuracy.particles);
  checker::validate(options);

  const bool splits = accuracy.method == checker::Method::kSplitting;
  if (splits && accuracy.runs) {
    throw Error("--runs does not go with --method splitting, whose effort is set by --relative-error and --particles");
  }
  for (const auto& [given, name] : {std::pair(request.relative_error.has_value(), "relative-error"),
                                    {request.particles.has_value(), "particles"},
                                    {!request.score.empty(), "score"}}) {
    if (given && !splits) throw Error(fmt::format("--{} needs --method splitting", name));
  }
  return options;
}

Warnings unused_options(const StatisticsRequest& request, std::span<const logic::Property> properties) {
  const checker::Method chosen = checker::parse_method(request.method);
  if (chosen == checker::Method::kDefault) return {};
  if (request.runs) return {fmt::format("--runs fixes the number of runs, so --method {} is not used", request.method)};
  const auto applies = [&](const logic::Property& property) { return checker::method_applies(chosen, property); };
  if (std::ranges::none_of(properties, applies)) {
    const bool has_options = request.relative_error || request.particles || !request.score.empty();
    return {fmt::format("--method {} is not used{}: it is for P=?{} of one scene, and there is no such query",
                        request.method, has_options ? ", nor are its options" : "",
                        checker::answers_thresholds(chosen) ? " and thresholds" : "")};
  }
  const bool splits = chosen == checker::Method::kSplitting;
  if (splits && request.epsilon && std::ranges::all_of(properties, applies)) {
    return {"--epsilon is not used; the width of splitting's interval is set by --relative-error"};
  }
  return {};
}

report::JointRisk divide_risks(checker::Accuracy& accuracy, uint64_t parts) {
  const report::JointRisk total = {accuracy.alpha, accuracy.beta, parts};
  accuracy.alpha /= static_cast<double>(parts);
  accuracy.beta /= static_cast<double>(parts);
  return total;
}

}  // namespace crowdcheck::app
