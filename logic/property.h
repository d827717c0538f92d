// From the text of property files to type-checked properties.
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

// Type-checked, with constants folded and `let` expanded. Immutable, so threads share it.
class Formula;

enum class Relation { kAtLeast, kAbove, kAtMost, kBelow };

struct Threshold {
  Relation relation = Relation::kAtLeast;
  double probability = 0;
};

// `E=?` or `Q(q)=?`. Only a Gauge can make sense of the formula of such a property.
struct Measure {
  enum class Kind { kFirst, kHighest, kLowest, kAverage, kRobustness };
  struct Limits {
    double low = 0;
    double high = 0;
  };

  Kind kind = Kind::kFirst;
  std::optional<double> quantile;  // Absent for the mean.
  std::optional<Limits> within;
};

// `P [ formula ] >= P [ other ]`.
struct Comparison {
  Relation relation = Relation::kAtLeast;
  std::shared_ptr<const Formula> other;
  bool in_baseline = false;  // `other` speaks of a second model.
};

struct Property {
  std::string name;                    // As quoted before the colon; the query's text if there is none.
  std::string query;                   // As written, on one line and without comments.
  std::optional<Threshold> threshold;  // Of `P>=0.95` and its like.
  std::shared_ptr<const Formula> formula;
  SourcePosition where;
  std::optional<Measure> measure = std::nullopt;
  std::optional<Comparison> comparison = std::nullopt;
  std::shared_ptr<const Formula> score = nullptr;  // `e > 0` for the number e of ParseOptions::score, if there is one.
};

struct ParseOptions {
  // Overrides for `const`. Naming one that no source declares is an error.
  std::map<std::string, double> constants;

  // Finds what `import "name"` in `importer` means; equal Source::name means the same file. Throws Error, without a
  // position, if there is none. Left empty, every import is refused.
  std::function<std::shared_ptr<const Source>(const std::string& name, const Source& importer)> import;

  // Makes one property of all the queries: that every one of their formulas holds.
  bool conjoin = false;

  // A number to be read off each state, which may use the definitions of the sources. It guides splitting.
  std::shared_ptr<const Source> score;
};

// The properties of all `sources` in order. The sources share one namespace. Throws Error.
std::vector<Property> parse_properties(std::span<const std::shared_ptr<const Source>> sources,
                                       const Vocabulary& vocabulary, const ParseOptions& options = {});

class ParsedSources;

// The second phase of parse_properties() alone, for sources that have been parsed already. It parses no text and
// follows no import. It throws the same errors as parse_properties(), the syntax errors included.
std::vector<Property> bind_properties(const ParsedSources& parsed, const Vocabulary& vocabulary);

}  // namespace crowdcheck::logic
