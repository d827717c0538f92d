// How a fit finds each parameter. The tables of fit_keys.cc say which is which.
#pragma once

#include <cstdint>
#include <string_view>

namespace crowdcheck {

enum class FitRole : uint8_t {
  kPlaces,      // By where people end up.
  kRepulsion,   // By their encounters too. Noise is kept from those, as it would thin them out by growing too large.
  kSetOffRate,  // By counting those who set off.
};

FitRole fit_role(std::string_view key);

}  // namespace crowdcheck
