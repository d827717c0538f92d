// From the program's arguments to the command that they call for.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "cli/command.h"

namespace crowdcheck::cli {

// `words` begins with the program's name. Answers --help and --version itself. Throws Error for wrong usage.
ExitCode run_command_line(std::span<const std::unique_ptr<Command>> commands, std::span<const std::string> words);

}  // namespace crowdcheck::cli
