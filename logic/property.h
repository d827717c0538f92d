// Turns the text of property files into type-checked properties.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"
#include "logic/vocabulary.h"

namespace crowdcheck::logic {

// A type-checked formula, with its constants folded and its definitions expanded. It is immutable, so threads share it.
class Formula;

enum class Relation { kAtLeast, kAbove, kAtMost, kBelow };

struct Threshold {
  Relation relation = Relation::kAtLeast;
  double probability = 0;
};

// What an `E=?` or `Q(q)=?` query measures. The formula of such a property is to be evaluated by a MeasureMonitor or by
// OfflineMonitor::measure(), and not for its truth.
struct Measure {
  enum class Kind { kFirst, kHighest, kLowest, kAverage, kRobustness };
  struct ValueLimits {
    double low = 0;
    double high = 0;
  };

  Kind kind = Kind::kFirst;
  std::optional<double> quantile;  // Absent for the mean.
  std::optional<ValueLimits> within;
};

// The second half of `P [ formula ] >= P [ other_formula ]`.
struct ProbabilityComparison {
  Relation relation = Relation::kAtLeast;
  std::shared_ptr<const Formula> other_formula;
  bool in_baseline = false;  // Whether `other_formula` is about a second model.
};

struct Property {
  std::string name;                    // The name in quotes before the colon, or else the query's text.
  std::string query;                   // The text as written, on one line and without comments.
  std::optional<Threshold> threshold;  // Set for a query such as `P>=0.95`.
  std::shared_ptr<const Formula> formula;
  SourcePosition where;
  std::optional<Measure> measure = std::nullopt;
  std::optional<ProbabilityComparison> comparison = std::nullopt;
  // If ParseOptions::score gives a number e, this is the formula `e > 0`, whose robustness is e.
  std::shared_ptr<const Formula> score = nullptr;
};

struct ParseOptions {
  // Values that override those of `const` declarations. It is an error to name a constant that no source declares.
  std::map<std::string, double> constants;

  // Finds the source that `import "name"` in `importer` refers to. Two sources with the same Source::name are the same
  // file. It throws Error, without a position, if there is no such source. If it is left empty, every import is
  // refused.
  std::function<std::shared_ptr<const Source>(const std::string& name, const Source& importer)> import;

  // Joins all the queries into one property, which holds if every one of their formulas does.
  bool conjoin = false;

  // A numeric expression to evaluate at each state, which splitting uses as its importance function. It may use the
  // definitions of the sources.
  std::shared_ptr<const Source> score;
};

// Parses and binds the properties of all `sources`, in order. The sources share one namespace. Throws Error.
std::vector<Property> parse_properties(std::span<const std::shared_ptr<const Source>> sources,
                                       const Vocabulary& vocabulary, const ParseOptions& options = {});

class ParsedSources;

// The second phase of parse_properties() alone, for sources that have been parsed already. It parses no text and
// follows no import. It throws the same errors as parse_properties(), the syntax errors included.
std::vector<Property> bind_properties(const ParsedSources& parsed, const Vocabulary& vocabulary);

}  // namespace crowdcheck::logic
