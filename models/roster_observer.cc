#include "models/roster_observer.h"

#include "models/observables/observable.h"

namespace crowdcheck {
namespace {

class RosterObserver final : public CrowdObserver {
 public:
  RosterObserver(CrowdObserver& by_slots, const Roster& roster, const CrowdVocabulary& vocabulary)
      : by_slots_(by_slots), roster_(roster), vocabulary_(vocabulary) {}

  void numbers(const logic::Term& term, const logic::Scope& scope, std::span<Numbers> out) override {
    by_slots_.numbers(term, in_slots(scope), out);
  }

  void truths(const logic::Term& term, const logic::Scope& scope, std::span<LaneMask> out) override {
    by_slots_.truths(term, in_slots(scope), out);
    if (!roster_.in_use()) return;
    const auto after_leaving = observable_called_by(term)->after_leaving;
    if (after_leaving == nullptr || term.arguments[0].kind != logic::Term::Kind::kVariable) return;
    for (size_t row = 0; row < out.size(); ++row)
      out[row] |= after_leaving(roster_, scope.member(term.arguments[0].id, row));
  }

  void members(const logic::Term& set, const logic::Scope& scope, logic::Members& out) override {
    by_slots_.members(set, in_slots(scope), out);
    if (!roster_.in_use()) return;
    for (int& who : out.who) who = roster_.members[static_cast<size_t>(who)];
  }

  void candidates(const logic::Term& set, std::vector<int>& out) override {
    if (!roster_.in_use()) return by_slots_.candidates(set, out);
    out.clear();
    const auto add = [&](size_t first_role, size_t end_role) {
      for (int member = roster_.first_members[first_role]; member < roster_.first_members[end_role]; ++member) {
        out.push_back(member);
      }
    };
    if (set.kind != logic::Term::Kind::kEntity ||
        vocabulary_.meaning(set.id).kind != CrowdVocabulary::Meaning::Kind::kRoles) {
      return add(0, roster_.first_members.size() - 1);
    }
    for (const int role : vocabulary_.meaning(set.id).indices)
      add(static_cast<size_t>(role), static_cast<size_t>(role) + 1);
  }

  Floats pressure(int slot) override { return by_slots_.pressure(slot); }
  void watch(double time, LaneMask lanes) override { by_slots_.watch(time, lanes); }
  void look_at(const CrowdState& crowd) override { by_slots_.look_at(crowd); }

 private:
  // The same scope with slots in place of member numbers. The result is valid until the next call.
  logic::Scope in_slots(logic::Scope scope) {
    if (!roster_.in_use()) return scope;
    const auto translated = [&](std::span<const int> members, std::vector<int>& slots) {
      slots.resize(members.size());
      std::ranges::transform(members, slots.begin(), [&](int member) { return roster_.slot_of(member); });
      return std::span<const int>(slots);
    };
    scope.bound = translated(scope.bound, bound_);
    scope.rows = translated(scope.rows, rows_);
    return scope;
  }

  CrowdObserver& by_slots_;
  const Roster& roster_;
  const CrowdVocabulary& vocabulary_;
  std::vector<int> bound_;
  std::vector<int> rows_;
};

}  // namespace

std::unique_ptr<CrowdObserver> make_roster_observer(CrowdObserver& by_slots, const Roster& roster,
                                                    const CrowdVocabulary& vocabulary) {
  return std::make_unique<RosterObserver>(by_slots, roster, vocabulary);
}

}  // namespace crowdcheck
