// point(x, y): a fixed point, in the scene's coordinates. It is undefined if either coordinate is.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct PointObservable {
  static constexpr ObservableTraits kTraits = {
      .name = "point", .parameters = {kNumberParameter, kNumberParameter}, .result = kPointSort};

  static MovingPoint point(const ObservableCall& call) {
    const Wide2 position = {call.number(0, call.view().origin.x), call.number(1, call.view().origin.y)};
    return {position, {0.0F, 0.0F}, lanes_of(dot(position, position) >= 0.0F)};
  }
};

CROWDCHECK_ADD_OBSERVABLES(PointObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
