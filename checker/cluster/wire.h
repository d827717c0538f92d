// Values as the bytes of a message. Both ends are the same release on the same kind of machine, so the layout is that
// of memory, and no promise.
#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/error.h"
#include "checker/work.h"

namespace crowdcheck::checker {

// The state in which the lead has ended a check.
struct Ending {
  Snapshot snapshot;
  StopReason stopped = StopReason::kFinished;
  double seconds = 0;
  int threads = 0;
};

namespace wire {

template <typename T>
concept Plain = std::is_trivially_copyable_v<T>;
template <typename T>
concept Sequence = requires(T& value) {
  value.resize(0);
};
template <typename T>
concept Optional = requires(T& value) {
  value.has_value();
};

// The bindings name every member, so one that is added to a type cannot be forgotten here.
template <typename T>
auto members_of(T& value) {
  using Type = std::remove_const_t<T>;
  if constexpr (std::is_same_v<Type, Evidence>) {
    auto& [a, b, c, d, e, f, g, h] = value;
    return std::tie(a, b, c, d, e, f, g, h);
  } else if constexpr (std::is_same_v<Type, Repetition> || std::is_same_v<Type, Product>) {
    auto& [a, b, c, d, e] = value;
    return std::tie(a, b, c, d, e);
  } else if constexpr (std::is_same_v<Type, Ending>) {
    auto& [a, b, c, d] = value;
    return std::tie(a, b, c, d);
  } else {
    auto& [a, b] = value;
    return std::tie(a, b);
  }
}

template <typename T>
void put(std::string& bytes, const T& value) {
  if constexpr (Plain<T>) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  } else if constexpr (Sequence<T>) {
    put(bytes, value.size());
    for (const auto& element : value) put(bytes, element);
  } else if constexpr (Optional<T>) {
    put(bytes, value.has_value());
    if (value) put(bytes, *value);
  } else {
    std::apply([&](const auto&... member) { (put(bytes, member), ...); }, members_of(value));
  }
}

inline void require(bool intact) {
  if (!intact) throw Error("a message from another rank is garbled; all ranks need the same build of crowdcheck");
}

template <typename T>
void take(std::string_view& bytes, T& value) {
  if constexpr (Plain<T>) {
    require(bytes.size() >= sizeof value);
    std::memcpy(static_cast<void*>(&value), bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
  } else if constexpr (Sequence<T>) {
    size_t count = 0;
    take(bytes, count);
    require(count <= bytes.size());
    value.resize(count);
    for (auto& element : value) take(bytes, element);
  } else if constexpr (Optional<T>) {
    bool present = false;
    take(bytes, present);
    if (present) take(bytes, value.emplace());
  } else {
    std::apply([&](auto&... member) { (take(bytes, member), ...); }, members_of(value));
  }
}

}  // namespace wire

template <typename T>
std::string pack(const T& value) {
  std::string bytes;
  wire::put(bytes, value);
  return bytes;
}

// Throws Error.
template <typename T>
T unpack(std::string_view bytes) {
  T value{};
  wire::take(bytes, value);
  wire::require(bytes.empty());
  return value;
}

}  // namespace crowdcheck::checker
