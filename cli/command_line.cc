#include "cli/command_line.h"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <vector>

#include "base/error.h"
#include "cli/console.h"

namespace crowdcheck::cli {
namespace {

std::string examples_of(const CommandHelp& help) {
  std::string text;
  for (const std::string& example : help.examples) text += fmt::format("  crowdcheck {} {}\n", help.name, example);
  return text;
}

std::string overview(std::span<const std::unique_ptr<Command>> commands) {
  std::string list;
  std::string examples;
  for (const auto& command : commands) {
    CommandHelp help = command->help();
    list += fmt::format("  {:<11}{}\n", help.name, help.summary);
    help.examples.resize(1);
    examples += examples_of(help);
  }
  return fmt::format(
      "A statistical model checker for walking crowds.\n"
      "Usage: crowdcheck COMMAND [ARGUMENTS]\n"
      "       crowdcheck COMMAND --help\n"
      "       crowdcheck --version\n\n"
      "Commands:\n{}\nExamples:\n{}\n"
      "Exit codes: 0 done, 1 a property fails, 2 bad input, 3 undecided or cut short, 130 interrupted.\n",
      list, examples);
}

// CLI11 only sorts the words into `given`. Values are read later, so that a misspelt option is reported first.
void declare_to(CLI::App& app, Option& option) {
  const OptionSpec& spec = option.spec;
  CLI::Option* declared = nullptr;
  if (spec.value.empty() && !spec.is_positional()) {
    declared = app.add_flag_callback(
        spec.names, [&option] { option.given.emplace_back(); }, spec.help);
  } else {
    const auto keep = [&option](const CLI::results_t& texts) {
      option.given = texts;
      return true;
    };
    declared = app.add_option(spec.names, keep, spec.help)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    declared->option_text(spec.is_positional() ? " " : spec.value);
  }
  declared->group(option.section);
  if (spec.is_positional() && option.repeats) declared->expected(0, -1)->allow_extra_args();
  if (spec.is_positional() && !option.repeats) {
    declared->multi_option_policy(CLI::MultiOptionPolicy::Throw)->required(!spec.optional);
  }
}

void refuse_leftovers(const CLI::App& app, const std::string& command, const std::vector<Option>& options) {
  std::vector<std::string> known = {"help"};
  for (const Option& option : options) {
    if (!option.spec.is_positional()) known.push_back(option.spec.name().substr(2));
  }
  for (const std::string& word : app.remaining()) {
    if (word == "--") continue;
    if (word.size() < 2 || !word.starts_with('-')) throw Error(fmt::format("{} has no use for '{}'", command, word));
    // Compared without the dashes, which would make any two short names look alike.
    const std::string name = word.substr(0, word.find('='));
    std::string hint = did_you_mean(name.substr(std::min(name.find_first_not_of('-'), name.size())), known);
    hint = hint.empty() ? fmt::format("; see crowdcheck {} --help", command) : hint.insert(hint.find('\'') + 1, "--");
    throw Error(fmt::format("{} has no option '{}'{}", command, name, hint));
  }
}

void store_given(const Option& option) {
  if (option.given.size() > 1 && !option.repeats) {
    throw Error(fmt::format("{} is given {} times, and takes one value", option.spec.name(), option.given.size()));
  }
  for (const std::string& text : option.given) option.store(text);
}

ExitCode run_command(Command& command, const std::string& program, std::span<const std::string> arguments) {
  const CommandHelp help = command.help();
  OptionTable table;
  command.declare(table);
  CLI::App app(help.summary + '.', "crowdcheck " + help.name);
  app.allow_extras();
  app.set_help_flag("-h,--help", "Print this help");
  for (Option& option : table.options()) declare_to(app, option);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    print(fmt::format("{}Examples:\n{}", app.help(), examples_of(help)));
    return ExitCode::kDone;
  } catch (const CLI::ParseError& error) {
    refuse_leftovers(app, help.name, table.options());
    std::string cause = error.what();
    // CLI11 says "--seed: 1 required  missing".
    if (const size_t at = cause.find(": 1 required"); at != std::string::npos)
      cause.replace(at, cause.size(), " needs a value");
    throw Error(fmt::format("{}; see crowdcheck {} --help", cause, help.name));
  }
  refuse_leftovers(app, help.name, table.options());
  for (const Option& option : table.options()) store_given(option);
  return command.run(program, table);
}

}  // namespace

ExitCode run_command_line(std::span<const std::unique_ptr<Command>> commands, std::span<const std::string> words) {
  if (words.size() < 2) {
    print_aside(overview(commands));
    return ExitCode::kBadInput;
  }
  const std::string& first = words[1];
  if (first == "--help" || first == "-h" || first == "help" || first == "--version") {
    print(first == "--version" ? "crowdcheck " CROWDCHECK_VERSION "\n" : overview(commands));
    return ExitCode::kDone;
  }
  std::vector<std::string> names;
  for (const auto& command : commands) {
    if (names.emplace_back(command->help().name) == first) return run_command(*command, words[0], words.subspan(2));
  }
  const std::string hint = did_you_mean(first, names);
  throw Error(fmt::format("'{}' is not a command{}", first,
                          hint.empty() ? fmt::format("; begin with one of {}", fmt::join(names, ", ")) : hint));
}

}  // namespace crowdcheck::cli
