// Explains one formula in one run or recording, for a page: when it was decided, by which atoms and people, and how its
// subformulas varied over time.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/html/cast.h"
#include "logic/inquest.h"
#include "logic/property.h"

namespace crowdcheck::io {

struct Story {
  struct Fact {
    std::string formula;
    bool holds = false;
    // The left side of a comparison. Empty if that is constant, or if the atom is not a comparison.
    std::string quantity;
    double value = 0;
    std::vector<std::string> people;
  };

  struct Row {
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
  std::optional<double> moment;  // The time at which the formula was decided, in seconds.
  std::vector<Fact> facts;       // The atoms that decided it, at that time.
  size_t more_facts = 0;
  std::vector<std::string> people;  // The people involved in those atoms, including the atoms that are not listed.
  bool lacks_people = false;
  std::vector<Row> rows;
  bool lacks_rows = false;
};

// Builds the explanation in a second pass over lane 0 of the states. The VerdictExplainer's first pass has found where
// to look.
class Narrator {
 public:
  // `is_numeric_measure` says that the formula is that of a `highest`, `lowest` or `average`.
  Narrator(const logic::Inquest& inquest, bool of_number);

  // Call this for each of the explainer's states in turn.
  void observe(const Stage& stage);

  [[nodiscard]] std::optional<size_t> key_state() const;
  [[nodiscard]] std::set<int> key_people() const;

  [[nodiscard]] Story tell(const logic::Vocabulary& vocabulary,
                           const std::function<std::string(int slot)>& name_of) const;

 private:
  std::vector<double> times_;
  bool of_number_;
  size_t state_ = 0;
  std::optional<logic::Turning> turning_;
  std::vector<logic::Subformula> rows_;
  bool lacks_rows_ = false;
  std::vector<std::vector<double>> values_;  // One list for each row.
  logic::Examiner examiner_;
  std::vector<logic::Finding> findings_;
  std::vector<std::vector<int>> people_;  // One list for each atom.
};

// Whether the property measures a number, and so has no truth value to explain.
bool measures_number(const logic::Property& property);

}  // namespace crowdcheck::io
