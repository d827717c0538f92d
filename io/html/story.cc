#include "io/html/story.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace crowdcheck::io {
namespace {

constexpr size_t kMostStoryRows = 24;
constexpr size_t kMostStoryFacts = 4;
constexpr size_t kMostStretches = 400;

std::optional<double> constant_limit(const logic::Node& node) {
  if (!logic::is_comparison(node.op) || node.operands[1]->op != logic::Op::kLiteral) return std::nullopt;
  return node.operands[1]->number;
}

// Divides the time into equal bins, and returns the half-open range of states in each. A state lasts until the next.
std::vector<std::pair<size_t, size_t>> stretches_of(std::span<const double> times) {
  const size_t count = std::clamp<size_t>(times.size() - 1, 1, kMostStretches);
  const auto states_by = [&](size_t stretch, double nudge) {
    const double time = times.back() * (static_cast<double>(stretch) + nudge) / static_cast<double>(count);
    return static_cast<size_t>(std::ranges::upper_bound(times, time) - times.begin());
  };
  constexpr double kNudge = 1e-6;
  std::vector<std::pair<size_t, size_t>> stretches;
  for (size_t k = 0; k < count; ++k) {
    stretches.emplace_back(states_by(k, kNudge) - 1, k + 1 == count ? times.size() : states_by(k + 1, -kNudge));
  }
  return stretches;
}

char truth_letter(std::span<const std::optional<bool>> truth) {
  const bool holds = std::ranges::count(truth, std::optional(true)) > 0;
  if (std::ranges::count(truth, std::optional(false)) > 0) return holds ? 'm' : 'f';
  return holds ? 't' : '?';
}

// Keeps from each bin the value that is farthest from the one kept before, so that peaks survive. The overall minimum
// and maximum take precedence.
std::vector<double> telling_values(std::span<const double> values,
                                   std::span<const std::pair<size_t, size_t>> stretches) {
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    least = std::min(least, value);
    greatest = std::max(greatest, value);
  }
  std::vector<double> kept;
  for (const auto& [first, end] : stretches) {
    const double before = !kept.empty() && std::isfinite(kept.back()) ? kept.back() : least;
    kept.push_back(std::ranges::max(values.subspan(first, end - first), {}, [&](double value) {
      if (!std::isfinite(value)) return -1.0;
      return value == least || value == greatest ? HUGE_VAL : std::abs(value - before);
    }));
  }
  return kept;
}

void sum_up_facts(Story& story) {
  for (const Story::Fact& fact : story.facts) {
    for (const std::string& name : fact.people) {
      const bool has_room = story.people.size() < logic::Examiner::kMostFindings;
      if (has_room && std::ranges::count(story.people, name) == 0) story.people.push_back(name);
    }
  }
  story.more_facts = story.facts.size() - std::min(story.facts.size(), kMostStoryFacts);
  story.facts.resize(story.facts.size() - story.more_facts);
}

}  // namespace

bool measures_number(const logic::Property& property) {
  using Kind = logic::Measure::Kind;
  return property.measure && property.measure->kind != Kind::kFirst && property.measure->kind != Kind::kRobustness;
}

Narrator::Narrator(const logic::Inquest& inquest, bool of_number)
    : times_(inquest.times()), of_number_(of_number), turning_(of_number ? std::nullopt : inquest.turning(0)) {
  rows_ = inquest.subformulas(0, turning_.value_or(logic::Turning{}).instances, kMostStoryRows + 1);
  lacks_rows_ = rows_.size() > kMostStoryRows;
  if (lacks_rows_) rows_.pop_back();
  // The measured number e is stored as the formula `F e > 0`.
  if (of_number) rows_ = {{logic::Phrase(*rows_.back().phrase.node->operands[0]), {}, 0, {}}};
  values_.resize(rows_.size());
}

void Narrator::observe(const Stage& stage) {
  examiner_.look_at(stage.state, times_[state_], stage.lane);
  for (size_t k = 0; k < rows_.size(); ++k) {
    logic::Subformula& row = rows_[k];
    const logic::Node& node = *row.phrase.node;
    if (of_number_) values_[k].push_back(examiner_.number({&node, {}}));
    if (of_number_ || node.temporal) continue;
    const auto [holds, margin] = examiner_.value({&node, row.binding});
    row.truth.emplace_back(holds != row.phrase.negated);
    if (node.op == logic::Op::kOr) continue;
    values_[k].push_back(constant_limit(node) ? examiner_.number({node.operands[0], row.binding})
                         : row.phrase.negated ? -margin
                                              : margin);
  }
  if (turning_ && key_state() == state_) {
    for (const logic::BoundNode& cause : turning_->causes) examiner_.find(cause, findings_);
    for (const logic::Finding& finding : findings_) people_.push_back(people_in(finding, stage));
  }
  ++state_;
}

std::optional<size_t> Narrator::key_state() const {
  return turning_ ? std::optional(static_cast<size_t>(turning_->state)) : std::nullopt;
}

std::set<int> Narrator::key_people() const {
  std::set<int> slots;
  for (const std::vector<int>& some : people_) {
    if (slots.size() < logic::Examiner::kMostFindings) slots.insert(some.begin(), some.end());
  }
  for (const logic::Subformula& row : rows_) {
    for (const auto& [variable, slot] : row.binding) slots.insert(slot);
  }
  return slots;
}

Story Narrator::tell(const logic::Vocabulary& vocabulary, const std::function<std::string(int slot)>& name_of) const {
  const auto spell = [&](logic::Phrase phrase, const logic::Binding& binding) {
    logic::VariableNames names;
    for (const auto& [variable, slot] : binding) names[variable] = name_of(slot);
    return logic::spelling(phrase, vocabulary, names);
  };
  Story story;
  story.seconds = times_.back();
  story.lacks_rows = lacks_rows_;
  if (turning_) {
    story.holds = turning_->holds;
    story.moment = times_[static_cast<size_t>(turning_->state)];
  }
  for (size_t k = 0; k < findings_.size(); ++k) {
    const auto& [atom, holds, readings, left] = findings_[k];
    // `forall` is stored as `!exists !`, and is turned back so that it reads as it was written.
    const bool turned = atom.node->op == logic::Op::kExists && atom.node->operands[1]->op == logic::Op::kNot;
    Story::Fact fact = {
        spell(logic::Phrase(*atom.node, turned), atom.binding), holds != turned, "", left.value_or(0), {}};
    if (std::ranges::count(story.facts, fact.formula, &Story::Fact::formula) > 0) continue;
    if (left && atom.node->operands[0]->op != logic::Op::kLiteral) {
      fact.quantity = spell(logic::Phrase(*atom.node->operands[0]), atom.binding);
    }
    for (const int slot : people_[k]) fact.people.push_back(name_of(slot));
    story.facts.push_back(std::move(fact));
  }
  sum_up_facts(story);
  story.lacks_people = std::max(story.people.size(), findings_.size()) >= logic::Examiner::kMostFindings;
  for (size_t k = 0; k < rows_.size(); ++k) {
    const logic::Subformula& given = rows_[k];
    const std::optional<double> limit = constant_limit(*given.phrase.node);
    Story::Row row = {spell(given.phrase, given.binding), given.depth, "", {}, limit, !limit && !of_number_};
    const std::vector<std::pair<size_t, size_t>> stretches = stretches_of(times_);
    for (const auto& [first, end] : stretches) {
      if (!given.truth.empty()) row.truth += truth_letter(std::span(given.truth).subspan(first, end - first));
    }
    if (!values_[k].empty()) row.values = telling_values(values_[k], stretches);
    story.rows.push_back(std::move(row));
  }
  return story;
}

}  // namespace crowdcheck::io
