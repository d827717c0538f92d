#include "options/word_parser.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <vector>

namespace crowdcheck::options {
namespace {

// CLI11 only sorts the words into `values`. They are stored later, so that a misspelt option is reported first.
void declare_to(CLI::App& parser, const Option& option, std::vector<OptionValue>& values) {
  const OptionSpec& spec = option.spec;
  if (spec.is_positional() && !option.repeats && !option.given.empty()) return;
  CLI::Option* declared = nullptr;
  if (spec.value.empty() && !spec.is_positional()) {
    declared = parser.add_flag_callback(
        spec.names, [&values] { values.emplace_back(); }, spec.help);
  } else {
    const auto keep = [&values](const CLI::results_t& texts) {
      values.assign(texts.begin(), texts.end());
      return true;
    };
    declared = parser.add_option(spec.names, keep, spec.help)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    declared->option_text(spec.is_positional() ? " " : spec.value);
  }
  declared->group(option.section);
  if (spec.is_positional() && option.repeats) declared->expected(0, -1)->allow_extra_args();
  if (spec.is_positional() && !option.repeats) {
    declared->multi_option_policy(CLI::MultiOptionPolicy::Throw)->required(!spec.optional);
  }
}

void refuse_leftovers(const CLI::App& parser, const std::string& command, const std::vector<Option>& options) {
  std::vector<std::string> known = {"help"};
  for (const Option& option : options) {
    if (!option.spec.is_positional()) known.push_back(option.spec.name().substr(2));
  }
  for (const std::string& word : parser.remaining()) {
    if (word == "--") continue;
    if (word.size() < 2 || !word.starts_with('-')) throw Error(fmt::format("{} has no use for '{}'", command, word));
    // Names are compared without their dashes, which would make any two short names look alike.
    const std::string name = word.substr(0, word.find('='));
    std::string hint = did_you_mean(name.substr(std::min(name.find_first_not_of('-'), name.size())), known);
    hint = hint.empty() ? fmt::format("; see crowdcheck {} --help", command) : hint.insert(hint.find('\'') + 1, "--");
    throw Error(fmt::format("{} has no option '{}'{}", command, name, hint));
  }
}

}  // namespace

std::optional<std::string> parse_words(OptionTable& table, std::span<const std::string> words,
                                       const std::string& command, const std::string& summary) {
  std::vector<Option>& options = table.options();
  std::vector<std::vector<OptionValue>> values(options.size());
  CLI::App parser(summary, "crowdcheck " + command);
  parser.allow_extras();
  parser.set_help_flag("-h,--help", "Print this help");
  for (size_t k = 0; k < options.size(); ++k) declare_to(parser, options[k], values[k]);
  try {
    parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    return parser.help();
  } catch (const CLI::ParseError& error) {
    refuse_leftovers(parser, command, options);
    std::string cause = error.what();
    // CLI11 says "--seed: 1 required  missing".
    if (const size_t at = cause.find(": 1 required"); at != std::string::npos) {
      cause.replace(at, cause.size(), " needs a value");
    }
    throw Error(fmt::format("{}; see crowdcheck {} --help", cause, command));
  }
  refuse_leftovers(parser, command, options);
  for (size_t k = 0; k < options.size(); ++k) options[k].assign(values[k]);
  return std::nullopt;
}

}  // namespace crowdcheck::options
