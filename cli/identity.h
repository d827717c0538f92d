// What makes two checks the same one, so that their runs may be put together: across calls, and across ranks.
//
// Checkpoints store all this, so no release may change how it is worked out. That is why it rests on what the user
// gave, and on what the model does, and not on the parameters that a release happens to have.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/checking.h"
#include "io/checkpoint.h"

namespace crowdcheck::cli {

struct Identity {
  io::Facts call;      // The seed, the arguments as given, and the files that have been read.
  io::Facts accuracy;  // By value, because a sweep works it out for each of its checks.
  std::string model;   // The digest of the first few runs of the model and its baseline, and of their weights.
};

// io::start_input_log() has to be called before anything is read.
Identity identity_of(const Question& question, const checker::Options& options, const OptionTable& table);

// Whether an option names a file to be written.
bool is_output(const Option& option);

// The first difference, as in "--seed is 1 there and 2 here".
std::optional<std::string> difference(const io::Facts& there, const io::Facts& here);

}  // namespace crowdcheck::cli
