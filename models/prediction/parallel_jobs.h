// Runs independent, numbered jobs on several threads.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

namespace crowdcheck {

// Calls job(0) to job(count - 1), each of which should write to a result of its own. If any throw, the exception of the
// lowest-numbered one is rethrown. Without `threads` there is one thread for each core.
void for_each_job(size_t count, std::optional<int> threads, const std::function<void(size_t)>& job);

}  // namespace crowdcheck
