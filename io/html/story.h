// What one formula did in one run or recording, in the words and figures that a page shows.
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
    std::string quantity;  // The first side of a comparison. Empty if that is constant, or there is none.
    double value = 0;
    std::vector<std::string> people;
  };

  struct Row {
    std::string formula;
    int depth = 0;

    // One letter for each of equal stretches of time: t, f, m for both, and ? for not known. Empty for a number.
    std::string truth;

    std::vector<double> values;   // Likewise: the number that is compared, or else the margin. Empty if it is temporal.
    std::optional<double> limit;  // What that is compared with, if it is constant.
    bool is_margin = false;
  };

  double seconds = 0;
  std::optional<bool> holds;
  std::optional<double> moment;  // When that was settled.
  std::vector<Fact> facts;       // At that moment.
  size_t more_facts = 0;
  std::vector<std::string> people;  // Of those facts, and the ones that are left out.
  bool lacks_people = false;
  std::vector<Row> rows;
  bool lacks_rows = false;
};

// Goes through the states of an inquest for a second time, in lane 0, now that it is known where to look.
class Narrator {
 public:
  // If `of_number`, the formula is that of a `highest`, `lowest` or `average`.
  Narrator(const logic::Inquest& inquest, bool of_number);

  // Call it for each of the inquest's states in turn.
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
  std::vector<std::vector<double>> values_;  // For each row.
  logic::Examiner examiner_;
  std::vector<logic::Finding> findings_;
  std::vector<std::vector<int>> people_;  // For each finding.
};

// Whether it is a measure of a number, which has no truth to tell of.
bool measures_number(const logic::Property& property);

}  // namespace crowdcheck::io
