#include <fmt/format.h>

#include <algorithm>

#include "packaging/manuals.h"

namespace crowdcheck::packaging {
namespace {

constexpr std::string_view kManStart = R"(.SH NAME
crowdcheck \- a statistical model checker for walking crowds
.SH SYNOPSIS
.B crowdcheck
.I COMMAND
.RI [ ARGUMENTS ]
.br
.B crowdcheck
.I COMMAND
.B \-\-help
.br
.B crowdcheck \-\-version
.SH DESCRIPTION
You describe a place and its people, or point at a recording, and ask in bounded temporal logic.
.B crowdcheck
runs many simulations and answers with a statistical guarantee.
.B crowdcheck\-mpi
takes the same arguments, and shares a check among the processes that
.BR mpirun (1)
starts.
.PP
A value in brackets after an option is its default.
.SH COMMANDS
)";

constexpr std::string_view kManEnd = R"(.SH EXIT STATUS
0 when done, 1 if a property fails, 2 for bad input, 3 if undecided or cut short, and 130 if interrupted.
.SH FILES
Under the prefix of the installation, such as /usr:
.TP
.I share/crowdcheck/examples
Scenes and properties to start from.
.TP
.I share/crowdcheck/properties
A copy of the built-in library, to read.
.TP
.I share/doc/crowdcheck
The manual.
)";

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\'' ? "\\(aq" : std::string(1, c);
  }
  return escaped;
}

std::string man_synopsis(const Usage& command) {
  std::string text = "crowdcheck " + command.help.name;
  for (const options::Option& option : command.options) {
    if (!option.spec.is_positional()) continue;
    const std::string& name = option.spec.names;
    text += option.repeats ? " [" + name + " ...]" : option.spec.optional ? " [" + name + ']' : ' ' + name;
  }
  return text + " [OPTIONS]";
}

std::string man_option(const options::OptionSpec& spec) {
  const std::string names = roff(fmt::format("{}", fmt::join(spellings_of(spec), ", ")));
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", names, roff(spec.value), roff(spec.help));
}

std::string man_command(const Usage& command) {
  std::string text = fmt::format(".SH crowdcheck {}\n{}\n.PP\n{}.\n", command.help.name, roff(man_synopsis(command)),
                                 roff(command.help.summary));
  std::vector<std::string> sections;
  for (const options::Option& option : command.options) {
    if (std::ranges::count(sections, option.section) == 0) sections.push_back(option.section);
  }
  for (const std::string& section : sections) {
    text += fmt::format(".SS {}\n", roff(section));
    for (const options::Option& option : command.options)
      text += option.section == section ? man_option(option.spec) : "";
  }
  text += ".SS Examples\n";
  for (const std::string& example : command.help.examples) {
    text += roff(fmt::format("crowdcheck {} {}", command.help.name, example)) + "\n.br\n";
  }
  return text;
}

}  // namespace

std::string man_page(const std::vector<Usage>& commands) {
  std::string text = ".TH CROWDCHECK 1 \"\" \"crowdcheck " CROWDCHECK_VERSION "\" \"User Commands\"\n.nh\n.ad l\n";
  text += kManStart;
  for (const Usage& command : commands) {
    text += fmt::format(".TP\n.B {}\n{}\n", command.help.name, roff(command.help.summary));
  }
  for (const Usage& command : commands) text += man_command(command);
  return text.append(kManEnd);
}

}  // namespace crowdcheck::packaging
