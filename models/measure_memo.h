// Remembers costly observables for the length of one state, so that properties which ask for the same thing, such as
// gap(p, strangers(p)) against two limits, pay for it once.
#pragma once

#include <deque>
#include <vector>

#include "logic/state.h"

namespace crowdcheck {

class MeasureMemo {
 public:
  struct Value {
    Floats lanes;
    uint64_t stamp = 0;  // The CrowdState::stamp that it is for.
  };

  struct Table {
    logic::Term term;
    int variable = -1;          // The one that it depends on, if any.
    std::vector<Value> values;  // By the slot that the variable stands for.
  };

  // Null if the term depends on a number or on several variables.
  Table* table_for(const logic::Term& term) {
    for (Table& table : tables_) {
      if (table.term == term) return &table;
    }
    int variable = -1;
    if (tables_.size() == kMostTables || !find_variable(term, variable)) return nullptr;
    return &tables_.emplace_back(Table{term, variable, {}});
  }

 private:
  // Beyond this, finding the table would cost about as much as it saves.
  static constexpr size_t kMostTables = 12;

  static bool find_variable(const logic::Term& term, int& variable) {
    using Kind = logic::Term::Kind;
    if (term.kind == Kind::kOperand || (term.kind == Kind::kVariable && variable >= 0 && variable != term.id))
      return false;
    if (term.kind == Kind::kVariable) variable = term.id;
    for (const logic::Term& argument : term.arguments) {
      if (!find_variable(argument, variable)) return false;
    }
    return true;
  }

  std::deque<Table> tables_;
};

}  // namespace crowdcheck
