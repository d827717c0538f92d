// anomaly(p): how unfamiliar the anomaly detector finds the latest window of a person's track, from 0 to 1. It is
// undefined until the track is as long as the window.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct AnomalyObservable {
  using Sensor = sensing::AnomalySensor;
  static constexpr ObservableTraits kTraits = {.name = "anomaly",
                                               .parameters = {kPersonParameter},
                                               .result = logic::kNumber,
                                               .range = kZeroToOne,
                                               .caching = ObservableCaching::kNone};

  static HWY_INLINE Wide number(const ObservableCall& call, Sensor& detector) { return detector.anomaly(call.slot(0)); }
};

CROWDCHECK_ADD_OBSERVABLES(AnomalyObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
