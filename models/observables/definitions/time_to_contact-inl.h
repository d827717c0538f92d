// ttc(p, s): the seconds until a person would first touch another member of a set, if nobody changed velocity. The set
// defaults to everyone. For a pair it is the first root t of |offset + t * relative velocity| = the sum of the radii.

#include <cmath>

#include "models/observables/definition-inl.h"
#include "models/observables/least_over_others-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// The result is 0 if the bodies touch already, and infinite if they never will.
HWY_INLINE Wide time_to_contact(const Body& a, const Body& b) {
  const Wide2 offset = load(a.at) - load(b.at);
  const Wide2 closing = load(a.velocity) - load(b.velocity);
  const Wide radii = Wide(a.radius) + b.radius;
  const Wide excess = dot(offset, offset) - radii * radii;
  const Wide approach = -dot(offset, closing);
  const Wide miss = cross(offset, closing);
  const Wide discriminant = dot(closing, closing) * radii * radii - miss * miss;
  const WideMask meets = (approach > 0.0F) & (discriminant >= 0.0F);
  return zero_unless(excess > 0.0F, choose(meets, excess / (approach + sqrt(abs(discriminant))), kInfinity));
}

struct TimeToContactObservable {
  static constexpr ObservableTraits kTraits = {.name = "ttc",
                                               .parameters = {kPersonParameter, kSetParameter.optional()},
                                               .result = logic::kNumber,
                                               .range = kNonNegativeValue,
                                               .caching = ObservableCaching::kPerState};

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const LeastOverOthers others(call);
    if (others.prefers_grids()) return call.context.grid_search().time_to_contact(call.slot(0), others.grid_filter());
    return others.scan<time_to_contact>();
  }

  // Bodies that touch give their negative gap, so that a report picks the deepest overlap.
  static double pairwise(const RelativeMotion& pair) {
    const auto& [offset, velocity, radii] = pair;
    if (norm(offset) <= radii) return norm(offset) - radii;
    const double approach = -dot(offset, velocity);
    const double excess = dot(offset, offset) - radii * radii;
    return approach > 0 ? excess / (approach + std::sqrt(approach * approach - dot(velocity, velocity) * excess))
                        : HUGE_VAL;
  }
};

CROWDCHECK_ADD_OBSERVABLES(TimeToContactObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
