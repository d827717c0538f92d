#include "options/command_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

namespace crowdcheck::options {
namespace {

// Returns the given options as words of a shell, each after a space, with the positional arguments first.
std::string shell_words(const OptionTable& table, bool only_those_that_shape_runs) {
  std::string positional;
  std::string named;
  for (const Option& option : table.options()) {
    const OptionSpec& spec = option.spec;
    if (only_those_that_shape_runs && !spec.shapes_runs) continue;
    for (const std::string& text : option.given) {
      if (spec.is_positional()) {
        positional += ' ' + shell_quoted(text.size() > 1 && text.starts_with('-') ? "./" + text : text);
      } else {
        named += ' ' + spec.name() + (spec.value.empty() ? "" : ' ' + shell_quoted(text));
      }
    }
  }
  return positional + named;
}

}  // namespace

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

void describe_page(app::PageRequest& page, const OptionTable& table, const std::string& program,
                   std::string_view command) {
  if (!page.is_wanted()) return;
  page.head.command = fmt::format("{} {}{}", shell_quoted(program), command, shell_words(table, false));
  const auto input = std::ranges::find_if(
      table.options(), [](const Option& option) { return option.spec.is_positional() && !option.given.empty(); });
  if (input == table.options().end()) return;
  page.head.subject = std::filesystem::path(input->given.front()).filename();
  if (input->given.size() > 1) page.head.subject += fmt::format(" and {} more", input->given.size() - 1);
}

std::string replay_command(OptionTable table, const std::string& program, const app::SceneRequest& scene) {
  table.find("SCENE")->given = {scene.path};
  std::vector<std::string>& overrides = table.find("--set")->given = scene.options.overrides;
  if (const std::vector<std::string>& last = scene.options.baseline_overrides; !last.empty()) {
    // --model acts after every --set, so it has to become a --set itself when the baseline's overrides follow it.
    table.find("--model")->given.clear();
    overrides = scene.all_options().overrides;
    overrides.insert(overrides.end(), last.begin(), last.end());
  }
  return fmt::format("{} simulate{}", shell_quoted(program), shell_words(table, true));
}

}  // namespace crowdcheck::options
