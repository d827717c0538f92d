// Results go to standard output, and everything else to standard error.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "base/error.h"

namespace crowdcheck::cli {

// From here on nothing is printed or written by the functions below. For all ranks of a cluster but one.
void fall_silent();

// To standard output. Throws Error if it cannot be written, as on a full disk.
void print(std::string_view text);

// Writes what `produce` passes on to a file, whole or not at all, or to standard output for "-". Throws Error, and
// Interrupted for Ctrl-C.
using WritePiece = std::function<void(std::string_view)>;
void write_output(const std::string& path, const std::function<void(const WritePiece&)>& produce);

// To standard error, where a failure has nobody to be reported to.
void print_aside(std::string_view text);
void print_error(std::string_view cause);
void print_warnings(const Warnings& warnings, std::string_view about = {});

// Whether a descriptor is a terminal that understands escape codes.
bool is_terminal(int descriptor);

// Whether standard output is a terminal and NO_COLOR is unset or empty.
bool wants_colour();

}  // namespace crowdcheck::cli
