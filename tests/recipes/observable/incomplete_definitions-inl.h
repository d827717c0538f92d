// Each definition here lacks one required part. The test passes if the compiler reports every one of them, in order.

#include "models/observables/definition-inl.h"

// clang-format off
CROWDCHECK_BEGIN_OBSERVABLE_TABLE
#include "base/lanes.h"  // This file adds no observable.
CROWDCHECK_END_OBSERVABLE_TABLE
// clang-format on

namespace crowdcheck::HWY_NAMESPACE {

struct WithoutName {
  static constexpr ObservableTraits kTraits = {.name = "", .result = logic::kTruth};
  static LaneMask truth(const ObservableCall& /*call*/) { return 0; }
};
constexpr Observable kWithoutName = table_row_for<WithoutName>();

struct WithoutRangeOrCaching {
  static constexpr ObservableTraits kTraits = {.name = "zero", .result = logic::kNumber};
  static Wide number(const ObservableCall& /*call*/) { return 0.0F; }
};
constexpr ObservableKernels kWithoutRangeOrCaching = kernels_for<WithoutRangeOrCaching>();

struct WithoutFunction {
  static constexpr ObservableTraits kTraits = {.name = "never", .result = logic::kTruth};
};
constexpr ObservableKernels kWithoutFunction = kernels_for<WithoutFunction>();

}  // namespace crowdcheck::HWY_NAMESPACE
