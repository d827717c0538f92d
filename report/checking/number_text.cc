#include "report/checking/number_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text/text.h"

namespace crowdcheck::report {
namespace {

// Probabilities below these limits are written with an exponent. The first limit is for rare outcomes.
constexpr double kScientificBelowRareProbability = 1e-2;
constexpr double kScientificBelowProbability = 1e-5;

enum class Rounding { kDown, kNearest, kUp };

double round_to_decimals(double value, int decimals, Rounding rounding) {
  const double scale = std::pow(10.0, decimals);
  if (rounding == Rounding::kNearest || !std::isfinite(value * scale)) return value;
  // Adding zero turns -0 into 0.
  return (rounding == Rounding::kDown ? std::floor(value * scale) : std::ceil(value * scale)) / scale + 0.0;
}

int decimal_exponent(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)))); }

std::string fixed_text(double value, int decimals, Rounding rounding = Rounding::kNearest) {
  return fmt::format("{:.{}f}", round_to_decimals(value, decimals, rounding) + 0.0, decimals);
}

std::string scientific_text(double value, int decimals, Rounding rounding = Rounding::kNearest) {
  if (value == 0 || !std::isfinite(value)) return fmt::format("{}", value + 0.0);
  return fmt::format("{:.{}e}", round_to_decimals(value, decimals - decimal_exponent(value), rounding), decimals);
}

// Returns enough decimals to show two digits of the interval's width, or 3 if the width is zero or infinite.
int decimals_for_interval(checker::Interval interval, int least) {
  const double width = interval.high - interval.low;
  return width > 0 && std::isfinite(width) ? std::clamp(1 - decimal_exponent(width), least, 15) : 3;
}

EstimateText fixed_estimate(std::optional<double> estimate, checker::Interval interval, int min_decimals) {
  const int decimals = decimals_for_interval(interval, min_decimals);
  return {estimate ? fixed_text(*estimate, decimals) : "-",
          fmt::format("[{}, {}]", fixed_text(interval.low, decimals, Rounding::kDown),
                      fixed_text(interval.high, decimals, Rounding::kUp))};
}

// With `as_complement`, each number x is written as "1 - x".
EstimateText scientific_estimate(std::optional<double> estimate, checker::Interval interval, bool as_complement) {
  const double share = (interval.high - interval.low) / std::max(std::abs(interval.low), std::abs(interval.high));
  const int decimals = share > 0 ? std::clamp(-decimal_exponent(share), 1, 15) : 1;
  const auto text = [&](double value, Rounding rounding) {
    std::string number = scientific_text(value, decimals, rounding);
    if (!as_complement) return number;
    return value == 0 ? "1" : "1 - " + number;
  };
  const std::string low = text(interval.low, Rounding::kDown);
  const std::string high = text(interval.high, Rounding::kUp);
  return {estimate ? text(*estimate, Rounding::kNearest) : "-",
          fmt::format("[{}, {}]", as_complement ? high : low, as_complement ? low : high)};
}

EstimateText measure_estimate(std::optional<double> estimate, checker::Interval interval) {
  const double size = std::max(std::abs(interval.low), std::abs(interval.high));
  const bool extreme = std::isfinite(size) && size > 0 && (size >= 1e9 || size < 1e-4);
  return extreme ? scientific_estimate(estimate, interval, false) : fixed_estimate(estimate, interval, 2);
}

}  // namespace

std::string confidence_text(double risk) {
  // A risk that was divided among many results may have endless digits, and is then rounded up to two.
  const bool is_short = parse_number(fmt::format("{:.5e}", risk)) == parse_number(fmt::format("{:.14e}", risk));
  if (!is_short) risk = round_to_decimals(risk, 1 - decimal_exponent(risk), Rounding::kUp);
  return risk >= 1e-9 ? fmt::format("{:.12g}%", 100 * (1 - risk)) : fmt::format("1-{:.6g}", risk);
}

EstimateText estimate_text(const checker::PropertyResult& result) {
  const checker::Interval interval = result.conclusion.interval;
  if (result.measured) return measure_estimate(result.estimate(), interval);
  if (const auto& rare = result.rare; rare && rare->interval.high < kScientificBelowRareProbability) {
    return scientific_estimate(rare->probability, rare->interval, !rare->holds);
  }
  if (!result.compared && interval.high < kScientificBelowProbability) {
    return scientific_estimate(result.estimate(), interval, false);
  }
  return fixed_estimate(result.estimate(), interval, 3);
}

std::string comparison_text(const checker::PropertyResult& result) {
  const auto share = [&](uint64_t successes) {
    return fixed_text(static_cast<double>(successes) / static_cast<double>(result.tally.runs),
                      decimals_for_interval(result.conclusion.interval, 3));
  };
  return fmt::format("{} against {}", share(result.tally.successes), share(result.compared->second_successes));
}

}  // namespace crowdcheck::report
