// Explains one formula in one run or recording, for a page: when it was decided, by which atoms and people, and how its
// subformulas varied over time.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "logic/explain/verdict_explainer.h"
#include "logic/property.h"
#include "report/html/involved_people.h"

namespace crowdcheck::report {

struct RunExplanation {
  struct AtomValue {
    std::string formula;
    bool holds = false;
    // The left side of a comparison. Empty if that is constant, or if the atom is not a comparison.
    std::string quantity;
    double value = 0;
    std::vector<std::string> people;
  };

  struct TimelineRow {
    std::string formula;
    int depth = 0;

    // One letter for each of equal time bins: t for true, f for false, m for both and ? for unknown. Empty for a
    // number.
    std::string truth;

    // One value for each bin: the number that is compared, or else the margin. Empty for a temporal formula.
    std::vector<double> values;
    std::optional<double> limit;  // The right side of the comparison, if it is constant.
    bool is_margin = false;
  };

  double seconds = 0;
  std::optional<bool> holds;
  std::optional<double> decision_time;  // The time at which the formula was decided, in seconds.
  std::vector<AtomValue> atoms;         // The atoms that decided it, at that time.
  size_t omitted_atom_count = 0;
  std::vector<std::string> people;  // The people involved in those atoms, including the atoms that are not listed.
  bool omits_people = false;
  std::vector<TimelineRow> rows;
  bool omits_rows = false;
};

// Builds the explanation in a second pass over lane 0 of the states. The VerdictExplainer's first pass has found where
// to look.
class RunExplanationBuilder {
 public:
  // `is_numeric_measure` says that the formula is that of a `highest`, `lowest` or `average`.
  RunExplanationBuilder(const logic::VerdictExplainer& explainer, bool is_numeric_measure);

  // Call this for each of the explainer's states in turn.
  void observe(const StateView& state_view);

  [[nodiscard]] std::optional<size_t> key_state() const;
  [[nodiscard]] std::set<int> key_people() const;

  [[nodiscard]] RunExplanation build(const logic::Vocabulary& vocabulary,
                                     const std::function<std::string(int slot)>& name_of) const;

 private:
  std::vector<double> times_;
  bool is_numeric_measure_;
  size_t state_ = 0;
  std::optional<logic::DecisivePoint> decisive_point_;
  std::vector<logic::Subformula> rows_;
  bool omits_rows_ = false;
  std::vector<std::vector<double>> values_;  // One list for each row.
  logic::StateExplainer state_explainer_;
  std::vector<logic::DecisiveAtom> decisive_atoms_;
  std::vector<std::vector<int>> people_;  // The slots involved in each decisive atom.
};

// Whether the property measures a number, and so has no truth value to explain.
bool measures_number(const logic::Property& property);

}  // namespace crowdcheck::report
