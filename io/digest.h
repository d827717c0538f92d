// Tells texts apart, and shows damage. It is no defence against forgery.
#pragma once

#include <string>
#include <string_view>

namespace crowdcheck::io {

inline constexpr std::string_view kDigestPrefix = "crc64:";

struct NamedDigest {
  std::string name;
  std::string digest;

  friend bool operator==(const NamedDigest&, const NamedDigest&) = default;
};

// The prefix, and the CRC-64/XZ of the bytes in 16 hexadecimal digits. Checkpoints store these.
std::string digest_of(std::string_view bytes);

}  // namespace crowdcheck::io
