// From a type-checked formula back to text, with its definitions expanded and its constants folded.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "logic/node.h"
#include "logic/vocabulary.h"

namespace crowdcheck::logic {

// A node or its negation. A formula has `G f` as `!F !f`, and this is how it gets back to what a person would write.
struct Phrase {
  const Node* node = nullptr;  // Never a kNot.
  bool negated = false;

  explicit Phrase(const Node& from, bool negate = false)
      : node(from.op == Op::kNot ? from.operands[0] : &from), negated(negate != (from.op == Op::kNot)) {}

  [[nodiscard]] bool is_implication() const;

  // Whether the node's operand stands negated in the spelling.
  [[nodiscard]] bool negates(size_t operand) const;
};

// What stands for a free variable, by its number. The others are called p, q, r and so on.
using VariableNames = std::map<int, std::string>;

// It parses to a formula of the same meaning, unless it is over `most` bytes long and so ends in "...".
std::string spelling(Phrase phrase, const Vocabulary& vocabulary, const VariableNames& names = {}, size_t most = 400);

}  // namespace crowdcheck::logic
