#include "io/html/cast.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "models/crowd_vocabulary.h"
#include "models/observables/observable.h"

namespace crowdcheck::io {
namespace {

class Casting {
 public:
  Casting(const CrowdVocabulary& vocabulary, const Stage& stage) : vocabulary_(vocabulary), stage_(stage) {}

  void add(const logic::BoundNode& reading) {
    for (const auto& [variable, member] : reading.binding) bound_.at(static_cast<size_t>(variable)) = member;
    const std::vector<logic::Term>& arguments = reading.node->term.arguments;
    const Observable& called = *observable_called_by(reading.node->term);
    if (called.pairwise != nullptr) {
      const logic::Term everyone = {logic::Term::Kind::kEntity, CrowdVocabulary::kEveryone, {}};
      add_encounter(called, people_of(arguments[0]).front(), people_of(arguments.size() > 1 ? arguments[1] : everyone));
      return;
    }
    for (const logic::Term& argument : arguments) {
      if (!called.traits.is_about_members && !is_people(argument)) continue;
      for (const int slot : people_of(argument)) add_person(slot);
    }
  }

  std::vector<int> take() { return std::move(people_); }

 private:
  using Kind = CrowdVocabulary::Meaning::Kind;

  [[nodiscard]] bool is_people(const logic::Term& term) const {
    if (term.kind == logic::Term::Kind::kEntity) {
      const Kind kind = vocabulary_.meaning(term.id).kind;
      return kind != Kind::kZone && kind != Kind::kObject;
    }
    if (const Observable* called = observable_called_by(term)) return (called->traits.result & logic::kSet) != 0;
    return term.kind == logic::Term::Kind::kVariable;
  }

  [[nodiscard]] std::vector<int> people_of(const logic::Term& term) const {
    if (term.kind == logic::Term::Kind::kVariable) return {bound_.at(static_cast<size_t>(term.id))};
    if (term.kind == logic::Term::Kind::kEntity && vocabulary_.meaning(term.id).kind == Kind::kPerson) {
      return vocabulary_.meaning(term.id).indices;
    }
    logic::Members members;
    stage_.state.members(term, {bound_, -1, {}, {}}, members);
    std::vector<int> slots;
    for (size_t k = 0; k < members.who.size(); ++k) {
      if (has_lane(members.lanes[k], stage_.lane)) slots.push_back(members.who[k]);
    }
    return slots;
  }

  [[nodiscard]] double observed(std::string_view observable, int slot) const {
    Numbers value;
    stage_.state.numbers({logic::Term::Kind::kCall, observable_id(observable), {{logic::Term::Kind::kVariable, 0, {}}}},
                         {{&slot, 1}, -1, {}, {}}, {&value, 1});
    return value[stage_.lane];
  }

  // Returns the gap, distance or time to collision of two people. It is NaN or infinite if one is absent or they will
  // not collide.
  [[nodiscard]] double between(const Observable& measure, int one, int other) const {
    const auto difference = [&](std::string_view of) { return observed(of, other) - observed(of, one); };
    return measure.pairwise({{difference("x"), difference("y")},
                             {difference("vx"), difference("vy")},
                             stage_.radius_of(one) + stage_.radius_of(other)});
  }

  void add_encounter(const Observable& measure, int one, const std::vector<int>& others) {
    add_person(one);
    std::optional<int> closest;
    double least = HUGE_VAL;
    for (const int other : others) {
      if (const double value = between(measure, one, other); other != one && value < least) {
        least = value;
        closest = other;
      }
    }
    if (closest) add_person(*closest);
  }

  void add_person(int slot) {
    if (people_.size() < logic::Examiner::kMostFindings && std::ranges::count(people_, slot) == 0)
      people_.push_back(slot);
  }

  const CrowdVocabulary& vocabulary_;
  const Stage& stage_;
  std::array<int, logic::kMaxVariables> bound_{};
  std::vector<int> people_;
};

}  // namespace

std::vector<int> people_in(const logic::Finding& finding, const Stage& stage) {
  const auto* vocabulary = dynamic_cast<const CrowdVocabulary*>(&stage.vocabulary);
  if (vocabulary == nullptr) return {};
  Casting casting(*vocabulary, stage);
  for (const logic::BoundNode& reading : finding.readings) casting.add(reading);
  return casting.take();
}

}  // namespace crowdcheck::io
