// Keeps the values of costly observables for the length of one state. Properties that use the same term, such as
// gap(p, strangers(p)) against two limits, then pay for it once.
#pragma once

#include <deque>
#include <vector>

#include "logic/state.h"

namespace crowdcheck {

class ObservableCache {
 public:
  struct CachedValue {
    Floats lanes;
    uint64_t revision = 0;  // The CrowdState::revision of the state that the value belongs to.
  };

  struct TermValues {
    logic::Term term;
    int variable = -1;                // The one variable that the term depends on, or -1 for none.
    std::vector<CachedValue> values;  // Indexed by the slot that the variable stands for.

    // The place for the term's value in one row of a scope.
    CachedValue& entry(const logic::TermScope& scope, size_t row) {
      const auto index = static_cast<size_t>(variable < 0 ? 0 : scope.member(variable, row));
      if (values.size() <= index) values.resize(index + 1);
      return values[index];
    }
  };

  // Adds the term if it is new. Returns null if it depends on a number or on several variables, or the cache is full.
  TermValues* find(const logic::Term& term) {
    for (TermValues& known : terms_) {
      if (known.term == term) return &known;
    }
    int variable = -1;
    if (terms_.size() == kMaxTerms || !find_only_variable(term, variable)) return nullptr;
    return &terms_.emplace_back(TermValues{term, variable, {}});
  }

 private:
  // With more terms than this, finding one would cost about as much as it saves.
  static constexpr size_t kMaxTerms = 12;

  // Returns false if the term has a numeric argument or more than one variable.
  static bool find_only_variable(const logic::Term& term, int& variable) {
    using Kind = logic::Term::Kind;
    if (term.kind == Kind::kOperand || (term.kind == Kind::kVariable && variable >= 0 && variable != term.id))
      return false;
    if (term.kind == Kind::kVariable) variable = term.id;
    for (const logic::Term& argument : term.arguments) {
      if (!find_only_variable(argument, variable)) return false;
    }
    return true;
  }

  std::deque<TermValues> terms_;
};

}  // namespace crowdcheck
