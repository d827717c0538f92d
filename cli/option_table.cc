#include "cli/option_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <climits>
#include <cmath>

#include "base/error.h"
#include "base/text.h"
#include "base/timestamp.h"
#include "base/typography.h"

namespace crowdcheck::cli {
namespace {

template <typename Number>
bool parses_whole(std::string_view written, Number& value) {
  const std::string plain = with_plain_signs(without_curly_quotes(trim(written)));
  std::string_view text = plain;
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
  return problem == std::errc() && end == text.data() + text.size();
}

uint64_t read_count(std::string_view option, const std::string& text, uint64_t most) {
  if (uint64_t count = 0; parses_whole(text, count) && count <= most) return count;
  double number = 0;
  if (!parses_whole(text, number) || number != std::floor(number)) {
    throw Error(fmt::format("{} needs a whole number, not '{}'", option, text));
  }
  if (number < 0) throw Error(fmt::format("{} cannot be negative, as {} is", option, text));
  if (number > std::min(0x1p53, static_cast<double>(most))) {
    throw Error(fmt::format("{} cannot be as large as {}", option, text));
  }
  return static_cast<uint64_t>(number);
}

// --at names a moment of a recording, so it takes whatever a recording's times may be.
double read_moment(std::string_view option, const std::string& text) {
  if (const std::optional<double> time = parse_time(without_curly_quotes(trim(text)))) return *time;
  const std::string_view advice = timestamp_advice(text);
  if (advice.empty()) throw Error(fmt::format("{} needs a finite number or a date and time, not '{}'", option, text));
  throw Error(fmt::format("{} cannot read '{}' as a time; {}", option, text, advice));
}

}  // namespace

void read_value(std::string_view option, const std::string& text, std::string& value) {
  if (text.empty()) throw Error(fmt::format("{} cannot be empty", option));
  value = text;
}

void read_value(std::string_view option, const std::string& text, double& value) {
  if (option == "--at") {
    value = read_moment(option, text);
  } else if (!parses_whole(text, value) || !std::isfinite(value)) {
    throw Error(fmt::format("{} needs a finite number, not '{}'", option, text));
  }
}

void read_value(std::string_view option, const std::string& text, uint64_t& value) {
  value = read_count(option, text, UINT64_MAX);
}

void read_value(std::string_view option, const std::string& text, int& value) {
  value = static_cast<int>(read_count(option, text, INT_MAX));
}

void OptionTable::add(const OptionSpec& spec, bool& flag) {
  add_option(spec, true, [&flag](const std::string& /*text*/) { flag = true; });
}

void OptionTable::add(const OptionSpec& spec, std::vector<std::string>& list) {
  add_option(spec, true,
             [name = spec.name(), &list](const std::string& text) { read_value(name, text, list.emplace_back()); });
}

void OptionTable::add_allowing_empty(const OptionSpec& spec, std::vector<std::string>& list) {
  add_option(spec, true, [&list](const std::string& text) { list.push_back(text); });
}

void OptionTable::add_option(const OptionSpec& spec, bool repeats, std::function<void(const std::string&)> store) {
  // Names must match those in files, whose accents are composed. Paths must stay as they are.
  if (spec.value == "NAME") {
    store = [as_given = std::move(store)](const std::string& text) { as_given(with_composed_accents(text)); };
  }
  options_.push_back({spec, section_, repeats, std::move(store), {}});
}

std::string OptionTable::arguments_that_shape_runs() const {
  std::string positional;
  std::string named;
  for (const Option& option : options_) {
    if (!option.spec.shapes_runs) continue;
    for (const std::string& text : option.given) {
      if (option.spec.is_positional()) {
        positional += ' ' + shell_quoted(text.size() > 1 && text.starts_with('-') ? "./" + text : text);
      } else {
        named += fmt::format(" {} {}", option.spec.name(), shell_quoted(text));
      }
    }
  }
  return positional + named;
}

std::string shell_quoted(std::string_view word) {
  const auto is_safe = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view("%+,-./:=@_").find(c) != std::string::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_safe)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return quoted + '\'';
}

}  // namespace crowdcheck::cli
