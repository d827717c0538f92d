// Independent jobs on several threads.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

namespace crowdcheck {

// Calls job(0) to job(count - 1), each of which fills a slot of its own. If any throw, the lowest one's exception is
// passed on. Without `threads` there is one for each core.
void for_each_job(size_t count, std::optional<int> threads, const std::function<void(size_t)>& job);

}  // namespace crowdcheck
