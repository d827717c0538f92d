// Which of Highway's compiled variants the vector kernels use. The choice is for the whole process.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crowdcheck {

// Those that are both compiled in and offered by this CPU, best first: AVX3, AVX2, SSE4, SCALAR on x86.
std::vector<std::string> instruction_sets();

// The one in use: the best, unless another was chosen.
std::string instruction_set();

// Call while no kernel is running. Case is ignored. Throws Error for a name that instruction_sets() lacks.
void use_instruction_set(std::string_view name);

}  // namespace crowdcheck
