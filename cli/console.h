// Prints results to standard output, and everything else to standard error.
#pragma once

#include <string_view>

namespace crowdcheck::cli {

// After this call, the functions below print nothing. It is for all ranks of a cluster but the first.
void silence_console();

// Prints to standard output. Throws Error if that cannot be written, as on a full disk.
void print(std::string_view text);

// These print to standard error, and ignore a failure, since there is nowhere to report it.
void print_status(std::string_view text);
void print_error(std::string_view cause);
void print_warning(std::string_view warning);

// Returns whether the descriptor is a terminal that understands escape codes.
bool is_terminal(int descriptor);

// Returns whether standard output is a terminal and NO_COLOR is unset or empty.
bool wants_colour();

// Prints the report of a job as JSON or as text.
template <typename Report>
void print_report(const Report& report, bool json) {
  print(json ? to_json(report) : to_text(report, wants_colour()));
}

}  // namespace crowdcheck::cli
