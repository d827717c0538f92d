// Selects the instruction set for which Highway's vector kernels run. The choice holds for the whole process.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crowdcheck {

// Lists the sets that are both compiled in and supported by this CPU, best first: AVX3, AVX2, SSE4, SCALAR on x86.
std::vector<std::string> available_instruction_sets();

// Returns the set in use, which is the best available unless use_instruction_set() chose another.
std::string current_instruction_set();

// Call this only while no kernel is running. Case is ignored. Throws Error for a name that is not available.
void use_instruction_set(std::string_view name);

}  // namespace crowdcheck
