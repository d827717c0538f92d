#include "io/scene/sweep_range.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <climits>
#include <cstdlib>
#include <optional>
#include <string>

#include "base/error.h"
#include "base/text/text.h"

namespace crowdcheck::io {
namespace {

// Numbers of up to 15 digits are all different doubles.
constexpr int64_t kRangeUnitsLimit = 1'000'000'000'000'000;

struct Decimal {
  int64_t digits = 0;
  int exponent = INT_MAX;  // Zero can be written with any exponent.
};

// Returns the shortest decimal that reads back as the value, which is what the user wrote.
Decimal shortest_decimal(double value) {
  if (value == 0) return {};
  std::array<char, 32> buffer{};
  std::string text(buffer.data(),
                   std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr);
  const int exponent = std::stoi(text.substr(text.find('e') + 1));
  text.resize(text.find('e'));
  std::erase(text, '.');
  return {std::stoll(text), exponent + 1 - static_cast<int>(text.size()) + (value < 0 ? 1 : 0)};
}

std::optional<int64_t> to_decimal_units(Decimal number, int exponent) {
  if (number.digits == 0) return 0;
  for (; std::abs(number.digits) < kRangeUnitsLimit; number.digits *= 10) {
    if (number.exponent-- == exponent) return number.digits;
  }
  return std::nullopt;
}

std::optional<std::array<double, 3>> parse_range_numbers(std::string_view text) {
  if (std::ranges::count(text, ':') != 2) return std::nullopt;
  std::array<double, 3> numbers{};
  for (double& number : numbers) {
    const std::optional<double> value = parse_number(text.substr(0, text.find(':')));
    if (!value) return std::nullopt;
    number = *value;
    text.remove_prefix(text.find(':') + 1);
  }
  return numbers;
}

}  // namespace

bool SweepRange::is_range_text(std::string_view text) { return parse_range_numbers(text).has_value(); }

SweepRange::SweepRange(std::string_view option, std::string_view text) {
  const auto refusal = [&](std::string_view cause) {
    return Error(fmt::format("{}={}: {}; a range is FIRST:STEP:LAST", option, text, cause));
  };
  const std::optional<std::array<double, 3>> numbers = parse_range_numbers(text);
  if (!numbers) throw refusal("these are not three numbers");
  const auto [first, step, last] = *numbers;
  if (step == 0) throw refusal("the step is 0");
  if (first != last && (step > 0) != (last > first)) {
    throw refusal(fmt::format("steps of {} lead from {} away from {}", step, first, last));
  }

  exponent_ =
      std::min({shortest_decimal(first).exponent, shortest_decimal(step).exponent, shortest_decimal(last).exponent});
  const auto units = [&](double value) {
    const std::optional<int64_t> count = to_decimal_units(shortest_decimal(value), exponent_);
    if (!count) throw refusal("its values would need more than 15 digits");
    return *count;
  };
  first_ = units(first);
  step_ = units(step);
  size_ = static_cast<uint64_t>((units(last) - first_) / step_) + 1;
  if (size_ == 1 && first != last) throw refusal(fmt::format("one step of {} from {} passes {}", step, first, last));
}

double SweepRange::at(uint64_t index) const { return from_units(first_ + static_cast<int64_t>(index) * step_); }

double SweepRange::from_units(int64_t units) const {
  return parse_number(fmt::format("{}e{}", units, exponent_)).value_or(0);
}

}  // namespace crowdcheck::io
