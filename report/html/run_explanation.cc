#include "report/html/run_explanation.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace crowdcheck::report {
namespace {

constexpr size_t kMaxTimelineRows = 24;
constexpr size_t kMaxListedAtoms = 4;
constexpr size_t kMaxTimeBins = 400;

std::optional<double> constant_limit(const logic::FormulaNode& node) {
  if (!logic::is_comparison(node.op) || node.operands[1]->op != logic::Op::kLiteral) return std::nullopt;
  return node.operands[1]->number;
}

// Divides the time into equal bins, and returns the half-open range of states in each. A state lasts until the next.
std::vector<std::pair<size_t, size_t>> time_bins(std::span<const double> times) {
  const size_t count = std::clamp<size_t>(times.size() - 1, 1, kMaxTimeBins);
  const auto states_by = [&](size_t bin, double nudge) {
    const double time = times.back() * (static_cast<double>(bin) + nudge) / static_cast<double>(count);
    return static_cast<size_t>(std::ranges::upper_bound(times, time) - times.begin());
  };
  constexpr double kNudge = 1e-6;
  std::vector<std::pair<size_t, size_t>> bins;
  for (size_t k = 0; k < count; ++k) {
    bins.emplace_back(states_by(k, kNudge) - 1, k + 1 == count ? times.size() : states_by(k + 1, -kNudge));
  }
  return bins;
}

char truth_letter(std::span<const std::optional<bool>> truth) {
  const bool holds = std::ranges::count(truth, std::optional(true)) > 0;
  if (std::ranges::count(truth, std::optional(false)) > 0) return holds ? 'm' : 'f';
  return holds ? 't' : '?';
}

// Keeps from each bin the value that is farthest from the one kept before, so that peaks survive. The overall minimum
// and maximum take precedence.
std::vector<double> downsample_keeping_peaks(std::span<const double> values,
                                             std::span<const std::pair<size_t, size_t>> bins) {
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    least = std::min(least, value);
    greatest = std::max(greatest, value);
  }
  std::vector<double> kept;
  for (const auto& [first, end] : bins) {
    const double before = !kept.empty() && std::isfinite(kept.back()) ? kept.back() : least;
    kept.push_back(std::ranges::max(values.subspan(first, end - first), {}, [&](double value) {
      if (!std::isfinite(value)) return -1.0;
      return value == least || value == greatest ? HUGE_VAL : std::abs(value - before);
    }));
  }
  return kept;
}

void summarise_atoms(RunExplanation& explanation) {
  for (const RunExplanation::AtomValue& atom_value : explanation.atoms) {
    for (const std::string& name : atom_value.people) {
      const bool has_room = explanation.people.size() < logic::StateExplainer::kMaxAtoms;
      if (has_room && std::ranges::count(explanation.people, name) == 0) explanation.people.push_back(name);
    }
  }
  explanation.omitted_atom_count = explanation.atoms.size() - std::min(explanation.atoms.size(), kMaxListedAtoms);
  explanation.atoms.resize(explanation.atoms.size() - explanation.omitted_atom_count);
}

}  // namespace

bool measures_number(const logic::Property& property) {
  using Kind = logic::Measure::Kind;
  return property.measure && property.measure->kind != Kind::kFirst && property.measure->kind != Kind::kRobustness;
}

RunExplanationBuilder::RunExplanationBuilder(const logic::VerdictExplainer& explainer, bool is_numeric_measure)
    : times_(explainer.times()),
      is_numeric_measure_(is_numeric_measure),
      decisive_point_(is_numeric_measure ? std::nullopt : explainer.decisive_point(0)) {
  rows_ = explainer.subformulas(0, decisive_point_.value_or(logic::DecisivePoint{}).instances, kMaxTimelineRows + 1);
  omits_rows_ = rows_.size() > kMaxTimelineRows;
  if (omits_rows_) rows_.pop_back();
  // The measured number e is stored as the formula `F e > 0`.
  if (is_numeric_measure) rows_ = {{logic::SignedNode(*rows_.back().signed_node.node->operands[0]), {}, 0, {}}};
  values_.resize(rows_.size());
}

void RunExplanationBuilder::observe(const StateView& state_view) {
  state_explainer_.set_state(state_view.state, times_[state_], state_view.lane);
  for (size_t k = 0; k < rows_.size(); ++k) {
    logic::Subformula& row = rows_[k];
    const logic::FormulaNode& node = *row.signed_node.node;
    if (is_numeric_measure_) values_[k].push_back(state_explainer_.evaluate_number({&node, {}}));
    if (is_numeric_measure_ || node.temporal) continue;
    const auto [holds, margin] = state_explainer_.evaluate_truth({&node, row.binding});
    row.truth.emplace_back(holds != row.signed_node.negated);
    if (node.op == logic::Op::kOr) continue;
    values_[k].push_back(constant_limit(node)      ? state_explainer_.evaluate_number({node.operands[0], row.binding})
                         : row.signed_node.negated ? -margin
                                                   : margin);
  }
  if (decisive_point_ && key_state() == state_) {
    for (const logic::BoundNode& cause : decisive_point_->causes)
      state_explainer_.find_decisive_atoms(cause, decisive_atoms_);
    for (const logic::DecisiveAtom& decisive_atom : decisive_atoms_)
      people_.push_back(people_involved_in(decisive_atom, state_view));
  }
  ++state_;
}

std::optional<size_t> RunExplanationBuilder::key_state() const {
  return decisive_point_ ? std::optional(static_cast<size_t>(decisive_point_->state)) : std::nullopt;
}

std::set<int> RunExplanationBuilder::key_people() const {
  std::set<int> slots;
  for (const std::vector<int>& some : people_) {
    if (slots.size() < logic::StateExplainer::kMaxAtoms) slots.insert(some.begin(), some.end());
  }
  for (const logic::Subformula& row : rows_) {
    for (const auto& [variable, slot] : row.binding) slots.insert(slot);
  }
  return slots;
}

RunExplanation RunExplanationBuilder::build(const logic::Vocabulary& vocabulary,
                                            const std::function<std::string(int slot)>& name_of) const {
  const auto print = [&](logic::SignedNode signed_node, const logic::VariableBinding& binding) {
    logic::VariableNames names;
    for (const auto& [variable, slot] : binding) names[variable] = name_of(slot);
    return logic::print_formula(signed_node, vocabulary, names);
  };
  RunExplanation explanation;
  explanation.seconds = times_.back();
  explanation.omits_rows = omits_rows_;
  if (decisive_point_) {
    explanation.holds = decisive_point_->holds;
    explanation.decision_time = times_[static_cast<size_t>(decisive_point_->state)];
  }
  for (size_t k = 0; k < decisive_atoms_.size(); ++k) {
    const auto& [atom, holds, observations, left] = decisive_atoms_[k];
    // `forall` is stored as `!exists !`, and is turned back so that it reads as it was written.
    const bool is_forall = atom.node->op == logic::Op::kExists && atom.node->operands[1]->op == logic::Op::kNot;
    RunExplanation::AtomValue atom_value = {
        print(logic::SignedNode(*atom.node, is_forall), atom.binding), holds != is_forall, "", left.value_or(0), {}};
    if (std::ranges::count(explanation.atoms, atom_value.formula, &RunExplanation::AtomValue::formula) > 0) continue;
    if (left && atom.node->operands[0]->op != logic::Op::kLiteral) {
      atom_value.quantity = print(logic::SignedNode(*atom.node->operands[0]), atom.binding);
    }
    for (const int slot : people_[k]) atom_value.people.push_back(name_of(slot));
    explanation.atoms.push_back(std::move(atom_value));
  }
  summarise_atoms(explanation);
  explanation.omits_people =
      std::max(explanation.people.size(), decisive_atoms_.size()) >= logic::StateExplainer::kMaxAtoms;
  for (size_t k = 0; k < rows_.size(); ++k) {
    const logic::Subformula& given = rows_[k];
    const std::optional<double> limit = constant_limit(*given.signed_node.node);
    RunExplanation::TimelineRow row = {print(given.signed_node, given.binding), given.depth, "", {}, limit,
                                       !limit && !is_numeric_measure_};
    const std::vector<std::pair<size_t, size_t>> bins = time_bins(times_);
    for (const auto& [first, end] : bins) {
      if (!given.truth.empty()) row.truth += truth_letter(std::span(given.truth).subspan(first, end - first));
    }
    if (!values_[k].empty()) row.values = downsample_keeping_peaks(values_[k], bins);
    explanation.rows.push_back(std::move(row));
  }
  return explanation;
}

}  // namespace crowdcheck::report
