// Finds the least of a pairwise quantity between one person and the others of a set, as `nearest`, `gap` and `ttc` do.
// In a large crowd the caller searches the cell grids. Otherwise the set is gone through member by member.
#if defined(CROWDCHECK_MODELS_OBSERVABLES_LEAST_OVER_OTHERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_MODELS_OBSERVABLES_LEAST_OVER_OTHERS_INL_H
#undef CROWDCHECK_MODELS_OBSERVABLES_LEAST_OVER_OTHERS_INL_H
#else
#define CROWDCHECK_MODELS_OBSERVABLES_LEAST_OVER_OTHERS_INL_H
#endif

#include "models/observables/call-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// For a call whose first argument is a person, and whose optional second argument is a set that defaults to everyone.
class LeastOverOthers {
 public:
  HWY_INLINE explicit LeastOverOthers(const ObservableCall& call) : call_(call), slot_(call.slot(0)) {
    if (!call.has(1)) return;
    const ObservableCall set = call.argument(1);
    if (set.term.kind == logic::Term::Kind::kCall) {
      const ObservableTraits& traits = call.context.observables[static_cast<size_t>(set.term.id)].traits;
      only_strangers_ = traits.is_everyone_outside_group && set.slot(0) == slot_;
      needs_listing_ = !only_strangers_;
    } else {
      needs_listing_ = set.term.id != CrowdVocabulary::kEveryone;
    }
  }

  // Whether to use the cell grids, with grid_filter(), instead of scan().
  [[nodiscard]] HWY_INLINE bool prefers_grids() const {
    return call_.context.has_cell_grids() && (!needs_listing_ || index_if_large(call_.argument(1)));
  }

  [[nodiscard]] HWY_INLINE GridSearch::Filter grid_filter() const {
    return {needs_listing_ ? call_.context.searched_membership : std::span<const LaneMask>(), only_strangers_};
  }

  // The result is infinite in a lane that has no others.
  template <Wide (*kBetween)(const Body&, const Body&)>
  [[nodiscard]] HWY_INLINE Wide scan() const {
    const CrowdState& crowd = call_.crowd();
    const Body& body = crowd[slot_];
    Wide least = kInfinity;
    if (needs_listing_) {
      const logic::SetMembers& set = call_.members(1);
      for (size_t k = 0; k < set.ids.size(); ++k) {
        if (set.ids[k] != slot_)
          least = choose(mask_of_lanes(set.lanes[k]), min(least, kBetween(body, crowd[set.ids[k]])), least);
      }
      return least;
    }
    for (const int other : crowd.active) {
      if (other == slot_) continue;
      WideMask counts = mask_of_lanes(crowd[other].present);
      if (only_strangers_) counts = counts & !same(body.group, crowd[other].group);
      least = choose(counts, min(least, kBetween(body, crowd[other])), least);
    }
    return least;
  }

 private:
  // Whether a named set is so large that searching the grids for its members is quicker than going through them. If
  // it is, the context then holds its membership by slot.
  static bool index_if_large(const ObservableCall& set) {
    if (set.term.kind != logic::Term::Kind::kEntity) return false;
    ObserverContext& context = set.context;
    const uint64_t revision = set.crowd().revision;
    if (revision != 0 && context.searched_revision == revision && context.searched_set == set.term) return true;
    logic::SetMembers& members = context.listed_members;
    list_members(set, members);
    if (members.ids.size() < kCellGridThreshold) return false;
    context.searched_set = set.term;
    context.searched_revision = revision;
    context.searched_membership.assign(set.crowd().bodies.size(), 0);
    for (size_t k = 0; k < members.ids.size(); ++k)
      context.searched_membership[static_cast<size_t>(members.ids[k])] = members.lanes[k];
    return true;
  }

  const ObservableCall& call_;
  int slot_;
  bool only_strangers_ = false;
  bool needs_listing_ = false;  // It is false for everyone, and for the person's own strangers.
};

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
