#include "logic/inquest.h"

#include <algorithm>

namespace crowdcheck::logic {
namespace {

// One instance of one part of the formula.
struct Strand {
  size_t part = 0;
  size_t instance = 0;
  Binding binding;
};

// Walks from an instance of a part to those of its operands, and evaluates them in one lane.
class Strands {
 public:
  Strands(const Collected& collected, size_t lane) : in_(collected), lane_(lane) {}

  [[nodiscard]] const Timeline& timeline() const { return in_.timeline; }
  [[nodiscard]] const Part& part(const Strand& strand) const { return in_.formula.parts()[strand.part]; }

  [[nodiscard]] Strand operand(const Strand& strand, size_t k) const {
    const Part& own = part(strand);
    const bool leaves_family = own.kind == Part::Kind::kShared;
    return {own.operands[k],
            leaves_family ? in_.sampler.instances(own.family).parent[strand.instance] : strand.instance,
            strand.binding};
  }

  // The body of a quantifier, for everyone who is a member of its set at some state of the range.
  [[nodiscard]] std::vector<Strand> bodies(const Strand& strand, Range range) const {
    const Part& own = part(strand);
    const Instances& inner = in_.sampler.instances(in_.formula.parts()[own.operands[0]].family);
    std::vector<Strand> all;
    for (size_t k = inner.first[strand.instance]; k < inner.first[strand.instance + 1]; ++k) {
      if (std::ranges::count(truth({own.operands[0], k, {}}, range), std::optional(true)) == 0) continue;
      all.push_back({own.operands[1], k, strand.binding});
      all.back().binding[own.node->variable] = inner.who[k];
    }
    return all;
  }

  // The truth at each state of the range, which must lie within the recorded states.
  [[nodiscard]] std::vector<std::optional<bool>> truth(const Strand& strand, Range range) const {
    std::vector<std::optional<bool>> values;
    for (const Piece& piece : evaluate_part(in_, lane_, strand.part, range, strand.instance).signal) {
      const Truth truth = piece.value.truth;
      values.push_back(truth.known() != 0 ? std::optional(truth.holds() != 0) : std::nullopt);
    }
    return values;
  }

 private:
  const Collected& in_;
  size_t lane_;
};

class TurningSearch {
 public:
  explicit TurningSearch(const Strands& strands) : strands_(strands) {}

  // Finds the point that decided `value`, which the instance is known to have at `state`.
  [[nodiscard]] Turning follow(const Strand& strand, int64_t state, bool value) const {
    const Part& part = strands_.part(strand);
    const Op op = part.node->op;
    if (part.operands.empty()) return {value, state, {{part.node, strand.binding}}, {}};
    if (part.kind == Part::Kind::kShared) return follow(strands_.operand(strand, 0), state, value);
    if (op == Op::kNot) return follow(strands_.operand(strand, 0), state, !value);
    if (is_temporal(op)) return follow_in_time(strand, state, value);
    if (op == Op::kExists) return follow_any(strands_.bodies(strand, {state, state}), state, value);
    std::vector<Strand> operands;
    for (size_t k = 0; k < part.operands.size(); ++k) operands.push_back(strands_.operand(strand, k));
    return follow_any(operands, state, value);
  }

 private:
  [[nodiscard]] Turning follow_any(const std::vector<Strand>& operands, int64_t state, bool value) const {
    std::optional<Turning> best;
    for (const Strand& operand : operands) {
      if (strands_.truth(operand, {state, state}).front() != value) continue;
      Turning next = follow(operand, state, value);
      next.instances[strands_.part(operand).family] = operand.instance;
      if (!best || (value ? next.state < best->state : next.state > best->state)) {
        best = std::move(next);
      } else if (next.state == best->state && best->causes.size() < Examiner::kMostFindings) {
        best->causes.insert(best->causes.end(), next.causes.begin(), next.causes.end());
      }
    }
    return best.value_or(Turning{value, state, {}, {}});
  }

  // The first state of the range, or with `back` the last, at which the instance has the value.
  [[nodiscard]] std::optional<int64_t> closest(const Strand& strand, Range range, bool value, bool back) const {
    const std::vector<std::optional<bool>> truth = strands_.truth(strand, range);
    for (int64_t k = 0; k < std::ssize(truth); ++k) {
      const int64_t state = back ? range.last - k : range.first + k;
      if (truth[static_cast<size_t>(state - range.first)] == value) return state;
    }
    return std::nullopt;
  }

  [[nodiscard]] Turning follow_in_time(const Strand& strand, int64_t state, bool value) const {
    const Part& part = strands_.part(strand);
    const bool back = looks_back(part.node->op);
    Range window = strands_.timeline().window(*part.node, state);
    window.last = std::min(window.last, strands_.timeline().recorded() - 1);
    const Strand first = strands_.operand(strand, 0);
    const Strand last = strands_.operand(strand, part.operands.size() - 1);
    if (value) {
      if (const auto reached = closest(last, window, true, back)) return follow(last, *reached, true);
    } else if (part.operands.size() > 1) {
      const Range way =
          back ? Range{window.first + 1, state} : Range{state, window.last - (part.node->op == Op::kUntil ? 1 : 0)};
      if (const auto broken = closest(first, way, false, back)) return follow(first, *broken, false);
    }
    // No single state decided the value, so the end of the window did.
    if (window.empty()) return {value, state, {}, {}};
    return follow_any({value ? first : last}, window.last, value);
  }

  const Strands& strands_;
};

struct SubformulaList {
  const Strands& strands;
  const std::map<size_t, size_t>& instances;
  size_t most;
  std::vector<Subformula> rows = {};

  void add(const Strand& strand, bool negated, int depth) {
    const Part& part = strands.part(strand);
    if (rows.size() >= most) return;
    if (part.operands.empty()) return add_plain(Phrase(*part.node, negated), strand.binding, depth);
    if (part.kind == Part::Kind::kShared) return add(strands.operand(strand, 0), negated, depth);
    if (part.node->op == Op::kNot) return add(strands.operand(strand, 0), !negated, depth);

    const Phrase phrase(*part.node, negated);
    const Range all = {0, strands.timeline().recorded() - 1};
    rows.push_back({phrase, strand.binding, depth, strands.truth(strand, all)});
    for (std::optional<bool>& value : rows.back().truth) {
      if (value) value = *value != negated;
    }
    if (part.node->op == Op::kExists) return add_body(strands.bodies(strand, all), negated, depth + 1);
    for (size_t k = 0; k < part.operands.size(); ++k) add(strands.operand(strand, k), phrase.negates(k), depth + 1);
  }

  void add_body(const std::vector<Strand>& bodies, bool negated, int depth) {
    if (bodies.empty()) return;
    const auto chosen = instances.find(strands.part(bodies.front()).family);
    const auto body =
        chosen == instances.end() ? bodies.end() : std::ranges::find(bodies, chosen->second, &Strand::instance);
    add(body == bodies.end() ? bodies.front() : *body, negated, depth);
  }

  void add_plain(Phrase phrase, const Binding& binding, int depth) {
    if (rows.size() >= most) return;
    rows.push_back({phrase, binding, depth, {}});
    for (size_t k = 0; phrase.node->op == Op::kOr && k < phrase.node->operands.size(); ++k) {
      add_plain(Phrase(*phrase.node->operands[k], phrase.negates(k)), binding, depth + 1);
    }
  }
};

}  // namespace

Inquest::Inquest(const Formula& formula, const Timing& timing, LaneMask lanes)
    : formula_(formula), timing_(timing), lanes_(lanes), sampler_(formula, false), columns_(formula.parts().size()) {}

void Inquest::append(State& state, double time) {
  if (times_.empty()) sampler_.start(state, lanes_);
  times_.push_back(time);
  for (size_t index = 0; index < columns_.size(); ++index) {
    const Part& part = formula_.parts()[index];
    if (!part.operands.empty()) continue;
    const Sample& sample = sampler_.sample(part, state, time, lanes_);
    cells_ += sample.holds.size();
    if (cells_ * 2 * sizeof(LaneMask) > kMaxBytes) formula_.refuse_memory();
    Column& column = columns_[index];
    ++column.states;
    column.holds.insert(column.holds.end(), sample.holds.begin(), sample.holds.end());
    column.undefined.insert(column.undefined.end(), sample.undefined.begin(), sample.undefined.end());
  }
}

std::optional<Turning> Inquest::turning(size_t lane) const {
  const Timeline timeline(times_, timing_.step, timing_.duration);
  const Collected collected = {formula_, sampler_, timeline, columns_, kLanes};
  const Strands strands(collected, lane);
  const Strand root = {formula_.root(), 0, {}};
  const std::optional<bool> holds = strands.truth(root, {0, 0}).front();
  if (!holds) return std::nullopt;
  Turning turning = TurningSearch(strands).follow(root, 0, *holds);
  turning.holds = *holds;
  return turning;
}

std::vector<Subformula> Inquest::subformulas(size_t lane, const std::map<size_t, size_t>& instances,
                                             size_t most) const {
  const Timeline timeline(times_, timing_.step, timing_.duration);
  const Collected collected = {formula_, sampler_, timeline, columns_, kLanes};
  const Strands strands(collected, lane);
  SubformulaList list = {strands, instances, most};
  list.add({formula_.root(), 0, {}}, false, 0);
  return std::move(list.rows);
}

}  // namespace crowdcheck::logic
