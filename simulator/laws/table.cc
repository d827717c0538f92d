#include "simulator/laws/table.h"

#include <array>

namespace crowdcheck {

std::span<const ForceLaw* const> force_laws() {
#define CROWDCHECK_LIST_FORCE_LAW(function) &(function)(),
  static const std::array kLaws = {CROWDCHECK_FOR_EACH_FORCE_LAW(CROWDCHECK_LIST_FORCE_LAW)};
#undef CROWDCHECK_LIST_FORCE_LAW
  return kLaws;
}

}  // namespace crowdcheck
