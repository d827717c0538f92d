#include "app/common/number_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "base/error.h"
#include "base/parse_integer.h"
#include "base/text/text.h"
#include "base/text/timestamp.h"
#include "base/text/typography.h"

namespace crowdcheck::app {
namespace {

// Returns the number as from_chars() reads it: without blanks, quotes or a plus sign, and with a plain minus sign.
std::string plain_spelling(std::string_view written) {
  const std::string text = with_plain_signs(without_curly_quotes(trim(written)));
  return text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
}

// Unlike parse_number(), this takes "inf", so that read_count() can call it too large.
bool parses_entirely(std::string_view written, double& value) {
  const std::string text = plain_spelling(written);
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
  return problem == std::errc() && end == text.data() + text.size();
}

}  // namespace

double read_finite_number(std::string_view option, std::string_view text) {
  if (double value = 0; parses_entirely(text, value) && std::isfinite(value)) return value;
  throw Error(fmt::format("{} needs a finite number, not '{}'", option, text));
}

std::vector<double> read_number_list(std::string_view option, std::string_view text) {
  std::vector<double> numbers;
  for (size_t start = 0, end = 0; end < text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    numbers.push_back(read_finite_number(option, trim(text.substr(start, end - start))));
  }
  return numbers;
}

uint64_t read_count(std::string_view option, std::string_view text, uint64_t most) {
  if (const std::optional<uint64_t> count = parse_integer<uint64_t>(plain_spelling(text), 0, most)) return *count;
  double number = 0;
  if (!parses_entirely(text, number) || number != std::floor(number)) {
    throw Error(fmt::format("{} needs a whole number, not '{}'", option, text));
  }
  if (number < 0) throw Error(fmt::format("{} cannot be negative, as {} is", option, text));
  if (number > std::min(0x1p53, static_cast<double>(most))) {
    throw Error(fmt::format("{} cannot be as large as {}", option, text));
  }
  return static_cast<uint64_t>(number);
}

double read_time(std::string_view option, std::string_view text) {
  if (const std::optional<double> time = parse_time(without_curly_quotes(trim(text)))) return *time;
  const std::string_view advice = timestamp_error_hint(text);
  if (advice.empty()) throw Error(fmt::format("{} needs a finite number or a date and time, not '{}'", option, text));
  throw Error(fmt::format("{} cannot read '{}' as a time; {}", option, text, advice));
}

}  // namespace crowdcheck::app
