#include "app/common/validation.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text/text.h"

namespace crowdcheck::app {

void require_finite(std::string_view option, std::optional<double> value) {
  if (value && !std::isfinite(*value)) throw Error(fmt::format("{} needs a finite number, not '{}'", option, *value));
}

void require_within(std::string_view option, std::optional<double> value, NumberRange range, std::string_view unit) {
  if (!value || (*value >= range.least && *value <= range.most)) return;
  throw Error(fmt::format("{} must be from {} to {}{}{}, not {}", option, range.least, range.most,
                          unit.empty() ? "" : " ", unit, *value));
}

void require_count(std::string_view option, std::optional<uint64_t> value, uint64_t least, uint64_t most) {
  if (!value || (*value >= least && *value <= most)) return;
  throw Error(fmt::format("{} must be from {} to {}, not {}", option, least, most, *value));
}

size_t require_one_of(std::string_view option, const std::string& value, const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, value);
  if (found != choices.end()) return static_cast<size_t>(found - choices.begin());
  throw Error(fmt::format("{} must be one of {}, not '{}'{}", option, fmt::join(choices, ", "), value,
                          did_you_mean(value, choices)));
}

void require_not_properties(const std::string& path, std::string_view expected) {
  if (!is_property_file(path)) return;
  throw Error(fmt::format("{} holds properties; the {} comes first, and any .bltl files after it", path, expected));
}

bool is_property_file(const std::string& path) { return lower_case(path).ends_with(".bltl"); }

}  // namespace crowdcheck::app
