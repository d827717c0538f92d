// The fuzz targets, one for each reader of users' files. Throwing Error is a correct response to bad input, and any
// other way of ending the call early is a fault.
//
// An input may hold a second file after a line of "%%%", which the first can name as `other`.
#pragma once

#include <map>
#include <string_view>

namespace crowdcheck::fuzz {

using FuzzTarget = void (*)(std::string_view bytes);

// The targets are keyed by the names of the folders under inputs/.
const std::map<std::string_view, FuzzTarget>& targets();

// Whether the target took the input without an Error.
bool accepts(FuzzTarget target, std::string_view input);

}  // namespace crowdcheck::fuzz
