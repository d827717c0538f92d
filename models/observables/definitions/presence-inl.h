// present(p): whether a person or an object is in the scene.
// arrived(p): whether a person has reached their goal, even if they have left since.

#include "models/observables/definition-inl.h"
#include "simulator/population/slot_map.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct PresentObservable {
  static constexpr ObservableParameter kPersonOrObjectParameter = {
      logic::kMember | kObjectSort, "an object or a person (a name, or an id as in person(17))"};
  static constexpr ObservableTraits kTraits = {
      .name = "present", .parameters = {kPersonOrObjectParameter}, .result = logic::kTruth};

  static HWY_INLINE LaneMask truth(const ObservableCall& call) { return call.point(0).defined; }
};

struct ArrivedObservable {
  static constexpr ObservableTraits kTraits = {
      .name = "arrived", .parameters = {kPersonParameter}, .result = logic::kTruth};

  static HWY_INLINE LaneMask truth(const ObservableCall& call) { return call.body(0).arrived; }

  static LaneMask after_leaving(const SlotMap& slot_map, int member) {
    return slot_map.arrived[static_cast<size_t>(member)];
  }
};

CROWDCHECK_ADD_OBSERVABLES(PresentObservable, ArrivedObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
