// Checksums that tell inputs apart and reveal damage. They are not cryptographic, and do not detect forgery.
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

// Returns the prefix followed by the CRC-64/XZ of the bytes in 16 hexadecimal digits. Checkpoints store these, so the
// form must not change.
std::string digest_of(std::string_view bytes);

}  // namespace crowdcheck::io
