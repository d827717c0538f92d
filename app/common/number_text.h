// Reads the numbers that a user has typed, as the value of an option or as part of one. A plus sign, a typographic
// minus sign and curly quotes are accepted. Each function throws Error, naming `option`, unless the whole text fits.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace crowdcheck::app {

double read_finite_number(std::string_view option, std::string_view text);

// Reads numbers with commas between them.
std::vector<double> read_number_list(std::string_view option, std::string_view text);

// Reads a whole number from 0 to `most`, which may be written as 1e6.
uint64_t read_count(std::string_view option, std::string_view text, uint64_t most);

// Reads a time on a recording's clock: a number of seconds, or a date and time.
double read_time(std::string_view option, std::string_view text);

}  // namespace crowdcheck::app
