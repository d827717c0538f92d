#include "io/files/digest.h"

#include <fmt/core.h>

#include <boost/crc.hpp>
#include <cstdint>

namespace crowdcheck::io {

std::string digest_of(std::string_view bytes) {
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, UINT64_MAX, UINT64_MAX, true, true> crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return fmt::format("{}{:016x}", kDigestPrefix, crc.checksum());
}

}  // namespace crowdcheck::io
