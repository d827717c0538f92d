#include "options/option_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <sstream>

#include "app/common/number_text.h"
#include "app/common/validation.h"
#include "base/error.h"
#include "base/text/text.h"
#include "base/text/typography.h"

namespace crowdcheck::options {
namespace {

std::string text_of(const OptionValue& value) {
  return std::visit([](const auto& one) { return fmt::format("{}", one); }, value);
}

uint64_t count_of(std::string_view option, const OptionValue& value, uint64_t most) {
  const auto* count = std::get_if<uint64_t>(&value);
  return count != nullptr && *count <= most ? *count : app::read_count(option, text_of(value), most);
}

}  // namespace

void Option::assign(const std::vector<OptionValue>& values) {
  if (const size_t count = given.size() + values.size(); count > 1 && !repeats) {
    throw Error(fmt::format("{} is given {} times, and takes one value", spec.name(), count));
  }
  for (const OptionValue& value : values) {
    given.push_back(text_of(value));
    store(value);
  }
}

void store_value(std::string_view option, const OptionValue& value, std::string& field) {
  field = text_of(value);
  if (field.empty()) throw Error(fmt::format("{} cannot be empty", option));
}

void store_value(std::string_view option, const OptionValue& value, double& field) {
  if (const auto* text = std::get_if<std::string>(&value)) {
    field = app::read_finite_number(option, *text);
  } else {
    const auto* count = std::get_if<uint64_t>(&value);
    field = count != nullptr ? static_cast<double>(*count) : std::get<double>(value);
    app::require_finite(option, field);
  }
}

void store_value(std::string_view option, const OptionValue& value, uint64_t& field) {
  field = count_of(option, value, UINT64_MAX);
}

void store_value(std::string_view option, const OptionValue& value, int& field) {
  field = static_cast<int>(count_of(option, value, INT_MAX));
}

void store_value(std::string_view option, const OptionValue& value, std::vector<double>& field) {
  std::string text;
  store_value(option, value, text);
  field = app::read_number_list(option, text);
}

std::vector<std::string> words_of(const std::string& field) {
  return field.empty() ? std::vector<std::string>() : std::vector{field};
}
std::vector<std::string> words_of(double field) { return {fmt::format("{}", field)}; }
std::vector<std::string> words_of(uint64_t field) { return {std::to_string(field)}; }
std::vector<std::string> words_of(int field) { return {std::to_string(field)}; }
std::vector<std::string> words_of(const std::vector<double>& field) {
  return {fmt::format("{}", fmt::join(field, ","))};
}

void OptionTable::add(const OptionSpec& spec, bool& flag) {
  add_option({spec,
              section_,
              true,
              [&flag](const OptionValue& /*value*/) { flag = true; },
              [&flag] { return std::vector<std::string>(flag ? 1 : 0); },
              {}});
}

void OptionTable::add(const OptionSpec& spec, std::vector<std::string>& list) {
  const auto store = [name = spec.name(), &list](const OptionValue& value) {
    store_value(name, value, list.emplace_back());
  };
  add_option({spec, section_, true, store, [&list] { return list; }, {}});
}

void OptionTable::add_allowing_empty(const OptionSpec& spec, std::vector<std::string>& list) {
  const auto store = [&list](const OptionValue& value) { list.push_back(text_of(value)); };
  add_option({spec, section_, true, store, [&list] { return list; }, {}});
}

void OptionTable::add_comma_separated(const OptionSpec& spec, std::vector<std::string>& list) {
  const auto store = [name = spec.name(), &list](const OptionValue& value) {
    std::string text;
    store_value(name, value, text);
    std::istringstream items(text + ',');
    for (std::string item; std::getline(items, item, ',');) list.emplace_back(trim(item));
  };
  const auto show = [&list] { return words_of(fmt::format("{}", fmt::join(list, ","))); };
  add_option({spec, section_, false, store, show, {}});
}

void OptionTable::add_time(const OptionSpec& spec, std::optional<double>& field) {
  const auto store = [name = spec.name(), &field](const OptionValue& value) {
    if (const auto* text = std::get_if<std::string>(&value)) {
      field = app::read_time(name, *text);
    } else {
      store_value(name, value, field);
    }
  };
  add_option({spec, section_, false, store, [&field] { return words_of(field); }, {}});
}

void OptionTable::add_option(Option option) {
  // A name must match those in files, whose accents are composed on reading. A path must stay as it is.
  if (option.spec.value == "NAME") {
    option.store = [store = std::move(option.store)](const OptionValue& value) {
      store(with_composed_accents(text_of(value)));
    };
  }
  options_.push_back(std::move(option));
}

Option* OptionTable::find(std::string_view name) {
  const auto found = std::ranges::find_if(options_, [&](const Option& option) { return option.spec.name() == name; });
  return found != options_.end() ? &*found : nullptr;
}

void OptionTable::mark_changed_fields(const OptionTable& defaults) {
  for (size_t k = 0; k < options_.size(); ++k) {
    std::vector<std::string> words = options_[k].show();
    if (words != defaults.options_.at(k).show()) options_[k].given = std::move(words);
  }
}

}  // namespace crowdcheck::options
