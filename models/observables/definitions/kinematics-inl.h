// x(w), y(w), vx(w), vy(w) and speed(w): the position in metres and the velocity in metres per second of a person, or
// of a group's centroid. The origin is added to a position in double precision, since it may be far from zero.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

constexpr ObservableTraits kinematic_traits(std::string_view name, ObservableRange range) {
  return {.name = name,
          .parameters = {kPersonOrGroupParameter},
          .result = logic::kNumber,
          .range = range,
          .caching = ObservableCaching::kNone};
}

struct XObservable {
  static constexpr ObservableTraits kTraits = kinematic_traits("x", kAnyValue);

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const MovingPoint point = call.point(0);
    return defined_in(point.defined, point.position.x);
  }
  static Rescaling rescaling(const ObservableCall& call) { return {.shift = call.view().origin.x}; }
};

struct YObservable {
  static constexpr ObservableTraits kTraits = kinematic_traits("y", kAnyValue);

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const MovingPoint point = call.point(0);
    return defined_in(point.defined, point.position.y);
  }
  static Rescaling rescaling(const ObservableCall& call) { return {.shift = call.view().origin.y}; }
};

struct VxObservable {
  static constexpr ObservableTraits kTraits = kinematic_traits("vx", kAnyValue);

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const MovingPoint point = call.point(0);
    return defined_in(point.defined, point.velocity.x);
  }
};

struct VyObservable {
  static constexpr ObservableTraits kTraits = kinematic_traits("vy", kAnyValue);

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const MovingPoint point = call.point(0);
    return defined_in(point.defined, point.velocity.y);
  }
};

struct SpeedObservable {
  static constexpr ObservableTraits kTraits = kinematic_traits("speed", kNonNegativeValue);

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const MovingPoint point = call.point(0);
    return defined_in(point.defined, norm(point.velocity));
  }
};

CROWDCHECK_ADD_OBSERVABLES(XObservable, YObservable, VxObservable, VyObservable, SpeedObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
