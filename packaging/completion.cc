#include <fmt/format.h>

#include "options/command_text.h"
#include "packaging/manuals.h"

namespace crowdcheck::packaging {
namespace {

// Where the script offers nothing, bash offers the names of files.
constexpr std::string_view kBashScript = R"script(# Completion of crowdcheck for bash.
_crowdcheck() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} offers=
  if ((COMP_CWORD == 1)); then
    offers='{} --help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
}}
complete -o default -F _crowdcheck crowdcheck crowdcheck-mpi
)script";

constexpr std::string_view kZshScript = R"(#compdef crowdcheck crowdcheck-mpi
if ((CURRENT == 2)); then
  local -a offers=(
{}  )
  _describe command offers
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)";

std::string zsh_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("[]:\\").find(c) != std::string::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string zsh_option(const options::Option& option) {
  const options::OptionSpec& spec = option.spec;
  const bool names_file = spec.value.starts_with("FILE") || spec.value == "SCENE";
  const std::string value =
      spec.value.empty() ? "" : fmt::format(":{}:{}", zsh_escaped(spec.value), names_file ? "_files" : " ");
  std::string lines;
  for (const std::string& name : spellings_of(spec)) {
    const bool repeats = option.repeats && !spec.value.empty();
    const std::string word = fmt::format("{}{}[{}]{}", repeats ? "*" : "", name, zsh_escaped(spec.help), value);
    lines += fmt::format("    {} \\\n", options::shell_quoted(word));
  }
  return lines;
}

}  // namespace

std::vector<std::string> spellings_of(const options::OptionSpec& spec) {
  if (spec.name() == spec.names) return {spec.names};
  return {spec.names.substr(0, spec.names.find(',')), spec.name()};
}

std::string bash_completion(const std::vector<Usage>& commands) {
  std::vector<std::string> names;
  std::string cases;
  for (const Usage& command : commands) {
    std::string offers = "--help";
    for (const options::Option& option : command.options) {
      if (!option.spec.is_positional()) offers += fmt::format(" {}", fmt::join(spellings_of(option.spec), " "));
    }
    cases += fmt::format("      {}) offers='{}' ;;\n", names.emplace_back(command.help.name), offers);
  }
  return fmt::format(kBashScript, fmt::join(names, " "), cases);
}

std::string zsh_completion(const std::vector<Usage>& commands) {
  std::string names;
  std::string cases;
  for (const Usage& command : commands) {
    names += fmt::format("    {}\n", options::shell_quoted(command.help.name + ':' + command.help.summary));
    cases += fmt::format("  {}) _arguments \\\n", command.help.name);
    for (const options::Option& option : command.options)
      cases += option.spec.is_positional() ? "" : zsh_option(option);
    cases += "    '--help[Print the help]' '*:file:_files' ;;\n";
  }
  return fmt::format(kZshScript, names, cases);
}

}  // namespace crowdcheck::packaging
