// Runs a command for a program that has crowdcheck built in. The C++ and Python interfaces do, so that their options,
// messages and JSON are those of the command line.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "cli/command.h"

namespace crowdcheck::cli {

// Stands in for the console and the signals of one call. Several threads may each make a call at once.
struct Host {
  std::vector<std::string> words;            // The command's name, and its arguments.
  std::map<std::string, std::string> texts;  // Read in place of the files of these names.
  const std::atomic<bool>* interrupt = nullptr;

  std::string output;
  Warnings warnings;

  // `plan --stream` leaves this, instead of reading standard input. It answers one line, and throws Error.
  std::function<std::string(std::string_view line)> stream;

  // Both throw as the commands do. The first finds the command among the program's own.
  ExitCode run();
  ExitCode run(std::unique_ptr<Command> command);
};

// Of the call that this thread is making. Null in the programs.
Host* current_host();

}  // namespace crowdcheck::cli
