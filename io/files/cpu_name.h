// The processor's name, which a benchmark records beside its figures.
#pragma once

#include <optional>
#include <string>

namespace crowdcheck::io {

// Reads the model name from /proc/cpuinfo. Returns nothing if the system does not give one.
std::optional<std::string> cpu_name();

}  // namespace crowdcheck::io
