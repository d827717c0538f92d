#include "cli/statistics_arguments.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/methods.h"

namespace crowdcheck::cli {

void StatisticsArguments::declare(OptionTable& table) {
  checker::Accuracy& accuracy = options_.accuracy;
  table.begin_section("Statistics");
  table.add({"--epsilon", "E", "The most by which an estimate may be off (0.01)"}, epsilon_);
  table.add({"--alpha", "A", "The risk that an interval misses, or of a wrong 'fails' (0.05)"}, accuracy.alpha);
  table.add({"--beta", "B", "The risk of a wrong 'holds' (0.05)"}, accuracy.beta);
  table.add({"--joint", "", "Let those risks cover all properties and rows at once"}, joint_);
  table.add({"--indifference", "D", "Either verdict will do this near a threshold (at most 0.01)"},
            accuracy.indifference);
  table.add({"--method", "NAME", "okamoto or sprt (the defaults), exact, sequential or splitting"}, method_);
  table.add({"--runs", "N", "Take exactly this many runs"}, accuracy.runs);
  table.add({"--time-limit", "SECONDS", "Stop sampling then, and report what is known"}, options_.time_limit_seconds);
  table.begin_section("Splitting");
  table.add({"--relative-error", "R", "The interval's half-width, as a share of the rare probability (0.2)"},
            relative_error_);
  table.add({"--particles", "N", fmt::format("How many in each repetition ({})", accuracy.particles)}, particles_);
  table.add({"--score", "EXPR", "A number that is higher closer to the rare outcome (automatic)"}, score_);
}

checker::Method StatisticsArguments::method() const { return checker::parse_method(method_); }

checker::Options StatisticsArguments::options() const {
  checker::Options options = options_;
  checker::Accuracy& accuracy = options.accuracy;
  accuracy.method = method();
  accuracy.epsilon = epsilon_.value_or(accuracy.epsilon);
  accuracy.relative_error = relative_error_.value_or(accuracy.relative_error);
  accuracy.particles = particles_.value_or(accuracy.particles);
  checker::validate(options);

  const bool splits = accuracy.method == checker::Method::kSplitting;
  if (splits && accuracy.runs) {
    throw Error("--runs does not go with --method splitting, whose effort is set by --relative-error and --particles");
  }
  for (const auto& [given, name] : {std::pair(relative_error_.has_value(), "relative-error"),
                                    {particles_.has_value(), "particles"},
                                    {!score_.empty(), "score"}}) {
    if (given && !splits) throw Error(fmt::format("--{} needs --method splitting", name));
  }
  return options;
}

Warnings StatisticsArguments::unused_by(std::span<const logic::Property> properties) const {
  const checker::Method chosen = method();
  if (chosen == checker::Method::kDefault) return {};
  if (options_.accuracy.runs) {
    return {fmt::format("--runs fixes the number of runs, so --method {} is not used", method_)};
  }
  const auto applies = [&](const logic::Property& property) { return checker::method_applies(chosen, property); };
  if (std::ranges::none_of(properties, applies)) {
    return {fmt::format("--method {} is not used{}: it is for P=?{} of one scene, and there is no such query", method_,
                        relative_error_ || particles_ || !score_.empty() ? ", nor are its options" : "",
                        checker::answers_thresholds(chosen) ? " and thresholds" : "")};
  }
  if (chosen == checker::Method::kSplitting && epsilon_ && std::ranges::all_of(properties, applies)) {
    return {"--epsilon is not used; the width of splitting's interval is set by --relative-error"};
  }
  return {};
}

}  // namespace crowdcheck::cli
