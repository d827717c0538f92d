// seen(p): whether the scene's cameras cover the place where a person is.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct SeenObservable {
  using Sensor = sensing::CoverageSensor;
  static constexpr ObservableTraits kTraits = {
      .name = "seen", .parameters = {kPersonParameter}, .result = logic::kTruth};

  static HWY_INLINE LaneMask truth(const ObservableCall& call, Sensor& cameras) {
    return call.body(0).present & cameras.seen(call.slot(0));
  }
};

CROWDCHECK_ADD_OBSERVABLES(SeenObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
