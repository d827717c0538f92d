// What each reader of users' files is put through by the fuzzer. An Error is a proper answer; anything else that ends
// the call is a fault.
//
// An input may hold a second file after a line of "%%%", which the first can name as `other`.
#pragma once

#include <map>
#include <string_view>

namespace crowdcheck::fuzz {

using Target = void (*)(std::string_view bytes);

// By the names of the folders under inputs/.
const std::map<std::string_view, Target>& targets();

// Whether the target took the input without an Error.
bool accepts(Target target, std::string_view input);

}  // namespace crowdcheck::fuzz
