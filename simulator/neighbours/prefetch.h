// Software prefetching. A large crowd does not fit in the cache, and is read in strides too long for the processor to
// foresee.
#pragma once

#include <hwy/cache_control.h>

#include <cstddef>
#include <span>

namespace crowdcheck {

// How many people ahead of a pass over the crowd to ask for memory.
inline constexpr size_t kPrefetchDistance = 6;

template <typename T>
void prefetch(std::span<T> items) {
  constexpr size_t kLineBytes = 64;
  const std::span<const std::byte> bytes = std::as_bytes(items);
  for (size_t at = 0; at < bytes.size(); at += kLineBytes) hwy::Prefetch(&bytes[at]);
}

template <typename... Objects>
void prefetch_objects(const Objects&... objects) {
  (prefetch(std::span(&objects, 1)), ...);
}

}  // namespace crowdcheck
