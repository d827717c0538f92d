// One call of an observable with its variables bound, from which a definition reads its arguments and the crowd.
#if defined(CROWDCHECK_MODELS_OBSERVABLES_CALL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_MODELS_OBSERVABLES_CALL_INL_H
#undef CROWDCHECK_MODELS_OBSERVABLES_CALL_INL_H
#else
#define CROWDCHECK_MODELS_OBSERVABLES_CALL_INL_H
#endif

#include <algorithm>
#include <span>

#include "models/observables/body_geometry-inl.h"
#include "models/observables/observer_context.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct ObservableCall;

// An observable's code for this instruction set. Only the function that suits its result is not null. The first two
// evaluate every row of a scope, so that the table is consulted once for a term and not once for each person.
struct ObservableKernels {
  void (*numbers)(ObserverContext&, const logic::Term&, const logic::TermScope&, std::span<Numbers> out) = nullptr;
  void (*truths)(ObserverContext&, const logic::Term&, const logic::TermScope&, std::span<LaneMask> out) = nullptr;
  void (*members)(const ObservableCall&, logic::SetMembers& out) = nullptr;
  MovingPoint (*point)(const ObservableCall&) = nullptr;
};

// These three are defined in crowd_observer.cc. Their `call` may also hold a term that is only a name.
const ObservableKernels& kernels_of(const logic::Term& term);
void list_members(const ObservableCall& call, logic::SetMembers& out);
MovingPoint locate(const ObservableCall& call);  // It takes a group (for its centroid), an object or a point.

// Arguments are counted from 0. The type checker has made sure that each fits the parameter that was declared for it.
struct ObservableCall {
  using ReferentKind = CrowdVocabulary::Referent::Kind;

  ObserverContext& context;
  const logic::Term& term;
  const logic::TermScope& scope;
  size_t row;

  [[nodiscard]] HWY_INLINE const CrowdView& view() const { return context.view; }
  [[nodiscard]] HWY_INLINE const CrowdState& crowd() const { return *context.view.crowd; }

  // Whether an optional argument was given.
  [[nodiscard]] HWY_INLINE bool has(size_t index) const { return index < term.arguments.size(); }

  // An argument as a call of its own, with the same variables.
  [[nodiscard]] HWY_INLINE ObservableCall argument(size_t index) const {
    return {context, term.arguments[index], scope, row};
  }

  // The slot and the body of a person.
  [[nodiscard]] HWY_INLINE int slot(size_t index) const {
    const logic::Term& person = term.arguments[index];
    return person.kind == logic::Term::Kind::kVariable ? scope.member(person.id, row) : context.index_of(person);
  }
  [[nodiscard]] HWY_INLINE const Body& body(size_t index) const { return crowd()[slot(index)]; }

  // A number, less `origin`. It is held within the range of a float, with room to be squared. NaN passes through.
  [[nodiscard]] HWY_INLINE Wide number(size_t index, double origin = 0) const {
    const Numbers& given = scope.operand(term.arguments[index].id, row);
    Floats values;
    for (size_t lane = 0; lane < kLanes; ++lane)
      values[lane] = static_cast<float>(std::clamp(given[lane] - origin, -1e18, 1e18));
    return values;
  }

  // The shape of a zone, or null if the argument is something else.
  [[nodiscard]] HWY_INLINE const Shape* zone(size_t index) const {
    const logic::Term& name = term.arguments[index];
    if (!context.names(name, ReferentKind::kZone)) return nullptr;
    return &view().zones[static_cast<size_t>(context.index_of(name))].shape;
  }

  // The members of a set. The next use of members() or point() overwrites them.
  [[nodiscard]] HWY_INLINE const logic::SetMembers& members(size_t index) const {
    list_members(argument(index), context.listed_members);
    return context.listed_members;
  }

  // A person, the centroid of a group, an object or a point, relative to the view's origin.
  [[nodiscard]] HWY_INLINE MovingPoint point(size_t index) const {
    const logic::Term& what = term.arguments[index];
    if (what.kind != logic::Term::Kind::kVariable && !context.names(what, ReferentKind::kPerson))
      return locate(argument(index));
    const Body& person = body(index);
    return {load(person.at), load(person.velocity), person.present};
  }
};

// Lists those of `slots` who are present in a lane that `lanes_in_set(slot)` has too.
template <typename LanesInSet>
HWY_INLINE void list_members_where(const CrowdState& crowd, std::span<const int> slots, logic::SetMembers& out,
                                   LanesInSet lanes_in_set) {
  out.ids.resize(slots.size());
  out.lanes.resize(slots.size());
  size_t count = 0;
  for (const int slot : slots) {
    const auto lanes = static_cast<LaneMask>(crowd[slot].present & lanes_in_set(slot));
    out.ids[count] = slot;
    out.lanes[count] = lanes;
    count += static_cast<size_t>(lanes != 0);
  }
  out.ids.resize(count);
  out.lanes.resize(count);
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
