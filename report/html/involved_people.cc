#include "report/html/involved_people.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "models/observables/crowd_vocabulary.h"
#include "models/observables/observable.h"

namespace crowdcheck::report {
namespace {

class InvolvedPeopleCollector {
 public:
  InvolvedPeopleCollector(const CrowdVocabulary& vocabulary, const StateView& state_view)
      : vocabulary_(vocabulary), state_view_(state_view) {}

  void add(const logic::BoundNode& observation) {
    for (const auto& [variable, member] : observation.binding)
      variable_slots_.at(static_cast<size_t>(variable)) = member;
    const std::vector<logic::Term>& arguments = observation.node->term.arguments;
    const Observable& called = *observable_called_by(observation.node->term);
    if (called.pairwise != nullptr) {
      const logic::Term everyone = {logic::Term::Kind::kEntity, CrowdVocabulary::kEveryone, {}};
      add_person_and_closest(called, slots_of(arguments[0]).front(),
                             slots_of(arguments.size() > 1 ? arguments[1] : everyone));
      return;
    }
    for (const logic::Term& argument : arguments) {
      if (!called.traits.is_about_members && !denotes_people(argument)) continue;
      for (const int slot : slots_of(argument)) add_person(slot);
    }
  }

  std::vector<int> take() { return std::move(people_); }

 private:
  using Kind = CrowdVocabulary::Referent::Kind;

  [[nodiscard]] bool denotes_people(const logic::Term& term) const {
    if (term.kind == logic::Term::Kind::kEntity) {
      const Kind kind = vocabulary_.referent(term.id).kind;
      return kind != Kind::kZone && kind != Kind::kObject;
    }
    if (const Observable* called = observable_called_by(term)) return (called->traits.result & logic::kSet) != 0;
    return term.kind == logic::Term::Kind::kVariable;
  }

  [[nodiscard]] std::vector<int> slots_of(const logic::Term& term) const {
    if (term.kind == logic::Term::Kind::kVariable) return {variable_slots_.at(static_cast<size_t>(term.id))};
    if (term.kind == logic::Term::Kind::kEntity && vocabulary_.referent(term.id).kind == Kind::kPerson) {
      return vocabulary_.referent(term.id).indices;
    }
    logic::SetMembers members;
    state_view_.state.members(term, {variable_slots_, -1, {}, {}}, members);
    std::vector<int> slots;
    for (size_t k = 0; k < members.ids.size(); ++k) {
      if (has_lane(members.lanes[k], state_view_.lane)) slots.push_back(members.ids[k]);
    }
    return slots;
  }

  [[nodiscard]] double observable_value(std::string_view observable, int slot) const {
    Numbers value;
    state_view_.state.numbers(
        {logic::Term::Kind::kCall, observable_id(observable), {{logic::Term::Kind::kVariable, 0, {}}}},
        {{&slot, 1}, -1, {}, {}}, {&value, 1});
    return value[state_view_.lane];
  }

  // Returns the gap, distance or time to collision of two people. It is NaN or infinite if one is absent or they will
  // not collide.
  [[nodiscard]] double pair_measure(const Observable& measure, int one, int other) const {
    const auto difference = [&](std::string_view of) {
      return observable_value(of, other) - observable_value(of, one);
    };
    return measure.pairwise({{difference("x"), difference("y")},
                             {difference("vx"), difference("vy")},
                             state_view_.radius_of(one) + state_view_.radius_of(other)});
  }

  void add_person_and_closest(const Observable& measure, int one, const std::vector<int>& others) {
    add_person(one);
    std::optional<int> closest;
    double least = HUGE_VAL;
    for (const int other : others) {
      if (const double value = pair_measure(measure, one, other); other != one && value < least) {
        least = value;
        closest = other;
      }
    }
    if (closest) add_person(*closest);
  }

  void add_person(int slot) {
    if (people_.size() < logic::StateExplainer::kMaxAtoms && std::ranges::count(people_, slot) == 0)
      people_.push_back(slot);
  }

  const CrowdVocabulary& vocabulary_;
  const StateView& state_view_;
  std::array<int, logic::kMaxVariables> variable_slots_{};
  std::vector<int> people_;
};

}  // namespace

std::vector<int> people_involved_in(const logic::DecisiveAtom& atom, const StateView& state_view) {
  const auto* vocabulary = dynamic_cast<const CrowdVocabulary*>(&state_view.vocabulary);
  if (vocabulary == nullptr) return {};
  InvolvedPeopleCollector collector(*vocabulary, state_view);
  for (const logic::BoundNode& observation : atom.observations) collector.add(observation);
  return collector.take();
}

}  // namespace crowdcheck::report
