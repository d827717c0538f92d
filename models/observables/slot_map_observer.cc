#include "models/observables/slot_map_observer.h"

#include "models/observables/observable.h"

namespace crowdcheck {
namespace {

class SlotMapObserver final : public CrowdObserver {
 public:
  SlotMapObserver(CrowdObserver& slot_observer, const SlotMap& slot_map, const CrowdVocabulary& vocabulary)
      : slot_observer_(slot_observer), slot_map_(slot_map), vocabulary_(vocabulary) {}

  void numbers(const logic::Term& term, const logic::TermScope& scope, std::span<Numbers> out) override {
    slot_observer_.numbers(term, scope_in_slots(scope), out);
  }

  void truths(const logic::Term& term, const logic::TermScope& scope, std::span<LaneMask> out) override {
    slot_observer_.truths(term, scope_in_slots(scope), out);
    if (!slot_map_.in_use()) return;
    const auto after_leaving = observable_called_by(term)->after_leaving;
    if (after_leaving == nullptr || term.arguments[0].kind != logic::Term::Kind::kVariable) return;
    for (size_t row = 0; row < out.size(); ++row)
      out[row] |= after_leaving(slot_map_, scope.member(term.arguments[0].id, row));
  }

  void members(const logic::Term& set, const logic::TermScope& scope, logic::SetMembers& out) override {
    slot_observer_.members(set, scope_in_slots(scope), out);
    if (!slot_map_.in_use()) return;
    for (int& who : out.ids) who = slot_map_.members[static_cast<size_t>(who)];
  }

  void candidates(const logic::Term& set, std::vector<int>& out) override {
    if (!slot_map_.in_use()) return slot_observer_.candidates(set, out);
    out.clear();
    const auto add = [&](size_t first_role, size_t end_role) {
      for (int member = slot_map_.first_members[first_role]; member < slot_map_.first_members[end_role]; ++member) {
        out.push_back(member);
      }
    };
    if (set.kind != logic::Term::Kind::kEntity ||
        vocabulary_.referent(set.id).kind != CrowdVocabulary::Referent::Kind::kRoles) {
      return add(0, slot_map_.first_members.size() - 1);
    }
    for (const int role : vocabulary_.referent(set.id).indices)
      add(static_cast<size_t>(role), static_cast<size_t>(role) + 1);
  }

  Floats pressure(int slot) override { return slot_observer_.pressure(slot); }
  void update_sensors(double time, LaneMask lanes) override { slot_observer_.update_sensors(time, lanes); }
  void set_crowd(const CrowdState& crowd) override { slot_observer_.set_crowd(crowd); }

 private:
  // The same scope with slots in place of member numbers. The result is valid until the next call.
  logic::TermScope scope_in_slots(logic::TermScope scope) {
    if (!slot_map_.in_use()) return scope;
    const auto translated = [&](std::span<const int> members, std::vector<int>& slots) {
      slots.resize(members.size());
      std::ranges::transform(members, slots.begin(), [&](int member) { return slot_map_.slot_of(member); });
      return std::span<const int>(slots);
    };
    scope.bound_members = translated(scope.bound_members, bound_);
    scope.row_members = translated(scope.row_members, rows_);
    return scope;
  }

  CrowdObserver& slot_observer_;
  const SlotMap& slot_map_;
  const CrowdVocabulary& vocabulary_;
  std::vector<int> bound_;
  std::vector<int> rows_;
};

}  // namespace

std::unique_ptr<CrowdObserver> make_slot_map_observer(CrowdObserver& slot_observer, const SlotMap& slot_map,
                                                      const CrowdVocabulary& vocabulary) {
  return std::make_unique<SlotMapObserver>(slot_observer, slot_map, vocabulary);
}

}  // namespace crowdcheck
