// coverage and people_coverage: the share of their area that the scene's cameras cover, and the share of the people in
// that area whom they see. The second is undefined if nobody is there.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct CoverageObservable {
  using Sensor = sensing::CoverageSensor;
  static constexpr ObservableTraits kTraits = {
      .name = "coverage", .result = logic::kNumber, .range = kZeroToOne, .caching = ObservableCaching::kNone};

  static HWY_INLINE Wide number(const ObservableCall& /*call*/, Sensor& cameras) { return cameras.coverage(); }
};

struct PeopleCoverageObservable {
  using Sensor = sensing::CoverageSensor;
  static constexpr ObservableTraits kTraits = {
      .name = "people_coverage", .result = logic::kNumber, .range = kZeroToOne, .caching = ObservableCaching::kNone};

  static HWY_INLINE Wide number(const ObservableCall& /*call*/, Sensor& cameras) { return cameras.people_coverage(); }
};

CROWDCHECK_ADD_OBSERVABLES(CoverageObservable, PeopleCoverageObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
