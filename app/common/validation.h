// Checks of the values in a request. Each throws Error, and names the value as the command line spells its option, so
// that a mistake gets the same message from the commands and from both libraries.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "simulator/scene/scene.h"

namespace crowdcheck::app {

// These accept a value that is absent.
void require_finite(std::string_view option, std::optional<double> value);
void require_within(std::string_view option, std::optional<double> value, NumberRange range,
                    std::string_view unit = {});
void require_count(std::string_view option, std::optional<uint64_t> value, uint64_t least, uint64_t most);

// Returns the index of the value among the choices. The error suggests the nearest one.
size_t require_one_of(std::string_view option, const std::string& value, const std::vector<std::string>& choices);

// Refuses a file of properties in the place of the scene or recording, which `expected` names.
void require_not_properties(const std::string& path, std::string_view expected);
bool is_property_file(const std::string& path);

}  // namespace crowdcheck::app
