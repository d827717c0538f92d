#include "base/instruction_set.h"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cctype>

#include "base/error.h"

namespace crowdcheck {
namespace {

// Read once, because narrowing the choice also hides the others from Highway's own list.
const std::vector<int64_t>& offered_targets() {
  static const std::vector<int64_t> kTargets = hwy::SupportedAndGeneratedTargets();
  return kTargets;
}

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const int64_t target : offered_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

std::string instruction_set() { return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()); }

void use_instruction_set(std::string_view name) {
  const auto same_letter = [](unsigned char a, unsigned char b) { return std::toupper(a) == std::toupper(b); };
  for (const int64_t target : offered_targets()) {
    if (std::ranges::equal(name, std::string_view(hwy::TargetName(target)), same_letter)) {
      hwy::SetSupportedTargetsForTest(target);
      return;
    }
  }
  throw Error(fmt::format("the instruction set '{}' is not available here; this machine has {}", name,
                          fmt::join(instruction_sets(), ", ")));
}

}  // namespace crowdcheck
