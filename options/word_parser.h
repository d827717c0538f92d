// Fills an option table from words as a command line has them. It is the only code that sees CLI11.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "base/error.h"
#include "options/option_table.h"

namespace crowdcheck::options {

// Adds to what the table has been given already. If the words ask for help, nothing is stored, and the text of the help
// is returned, beginning with `summary`. `command` names the job in the help and in messages. Throws Error.
std::optional<std::string> parse_words(OptionTable& table, std::span<const std::string> words,
                                       const std::string& command, const std::string& summary);

// Lets further words add to arguments whose request a library has filled in directly. `Arguments` is one of the structs
// of job_arguments.h. Throws Error, also for an option that is both set in the request and among the words.
template <typename Arguments>
void add_words(Arguments& arguments, std::span<const std::string> words) {
  if (words.empty()) return;
  OptionTable table;
  arguments.json = true;
  arguments.declare(table);
  Arguments fresh;
  OptionTable defaults;
  fresh.declare(defaults);
  table.mark_changed_fields(defaults);
  if (parse_words(table, words, Arguments::kCommand, "")) {
    throw Error("an option that prints something other than the results cannot be used here");
  }
  arguments.complete(table, "crowdcheck");
}

}  // namespace crowdcheck::options
