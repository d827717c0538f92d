#include "base/instruction_set.h"

#include <fmt/format.h>
#include <hwy/targets.h>

#include "base/error.h"
#include "base/text/text.h"

namespace crowdcheck {
namespace {

// The list is read once, because choosing a set hides the others from Highway's own list.
const std::vector<int64_t>& offered_targets() {
  static const std::vector<int64_t> kTargets = hwy::SupportedAndGeneratedTargets();
  return kTargets;
}

}  // namespace

std::vector<std::string> available_instruction_sets() {
  std::vector<std::string> names;
  for (const int64_t target : offered_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

std::string current_instruction_set() { return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()); }

void use_instruction_set(std::string_view name) {
  for (const int64_t target : offered_targets()) {
    if (lower_case(name) == lower_case(hwy::TargetName(target))) {
      hwy::SetSupportedTargetsForTest(target);
      return;
    }
  }
  throw Error(fmt::format("the instruction set '{}' is not available here; this machine has {}", name,
                          fmt::join(available_instruction_sets(), ", ")));
}

}  // namespace crowdcheck
