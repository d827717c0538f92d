// The man page and the shell completions, made from the commands' own option tables.
#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace crowdcheck::packaging {

struct Usage {
  cli::CommandHelp help;
  std::vector<options::Option> options;  // These are only read; the fields that they were bound to are gone.
};

// Returns the names of an option, such as "-o" and "--output".
std::vector<std::string> spellings_of(const options::OptionSpec& spec);

std::string man_page(const std::vector<Usage>& commands);
std::string bash_completion(const std::vector<Usage>& commands);
std::string zsh_completion(const std::vector<Usage>& commands);

}  // namespace crowdcheck::packaging
