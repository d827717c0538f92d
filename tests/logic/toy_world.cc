#include "tests/logic/toy_world.h"

#include <cmath>
#include <numeric>

#include "base/state_time.h"

namespace crowdcheck::logic {
namespace {

enum ToyId : int { kDaylight = 3, kEveryone, kCrew, kOthers, kTaller, kHeight, kExcess, kPresent, kPerson };

size_t toy_person(const Term& term, const TermScope& scope, size_t row) {
  return static_cast<size_t>(term.kind == Term::Kind::kVariable ? scope.member(term.id, row) : term.id);
}

LaneMask lanes_above(const Numbers& values, const Numbers& limits) {
  LaneMask lanes = 0;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    if (values[lane] > limits[lane]) lanes |= lane_bit(lane);
  }
  return lanes;
}

constexpr Numbers kBelowAll = Numbers::all(-1e300);

}  // namespace

const std::vector<Entity>& ToyVocabulary::entities() const {
  static const std::vector<Entity> kEntities = {
      {"a", kNumber, 0, "signal"},          {"b", kNumber, 1, "signal"},
      {"c", kNumber, 2, "signal"},          {"P", kNumber, 0, "signal"},
      {"E", kNumber, 1, "signal"},          {"Q", kNumber, 2, "signal"},
      {"ann", kMember, 0, "person"},        {"bob", kMember, 1, "person"},
      {"Hall 2", kSet, kCrew, "zone"},      {"crew", kSet, kCrew, "tag"},
      {"everyone", kSet, kEveryone, "set"}, {"daylight", kNumber, kDaylight, "number", true}};
  return kEntities;
}

const std::vector<Function>& ToyVocabulary::functions() const {
  static const FunctionParameter kWho{kMember, "a person"};
  static const FunctionParameter kAmount{kNumber, "a number"};
  static const std::vector<Function> kFunctions = {{"others", {kWho}, kSet, kOthers},
                                                   {"taller", {kAmount}, kSet, kTaller},
                                                   {"height", {kWho}, kNumber, kHeight},
                                                   {"excess", {kWho, kAmount}, kNumber, kExcess},
                                                   {"excess", {kWho}, kNumber, kHeight},
                                                   {"present", {kWho}, kTruth, kPresent},
                                                   {"person", {{kLabel, "an id"}}, kMember, kPerson}};
  return kFunctions;
}

Entity ToyVocabulary::resolve(const Function& /*function*/, std::string_view label) const {
  if (label != "0" && label != "1") throw Error("nobody has the id " + std::string(label));
  return {std::string(label), kMember, label[0] - '0', "person"};
}

void ToyState::numbers(const Term& term, const TermScope& scope, std::span<Numbers> out) {
  ++calls;
  for (size_t row = 0; row < out.size(); ++row) {
    if (term.kind == Term::Kind::kEntity) {
      out[row] = term.id == kDaylight ? Numbers::all(7) : signals.at(static_cast<size_t>(term.id));
      continue;
    }
    out[row] = heights.at(toy_person(term.arguments[0], scope, row));
    for (size_t lane = 0; term.id == kExcess && lane < kLanes; ++lane) {
      out[row][lane] -= scope.operand(term.arguments[1].id, row)[lane];
    }
  }
}

void ToyState::truths(const Term& term, const TermScope& scope, std::span<LaneMask> out) {
  ++calls;
  for (size_t row = 0; row < out.size(); ++row) {
    out[row] = lanes_above(heights.at(toy_person(term.arguments[0], scope, row)), kBelowAll);
  }
}

void ToyState::members(const Term& set, const TermScope& scope, SetMembers& out) {
  ++calls;
  out.ids.clear();
  out.lanes.clear();
  for (size_t who = 0; who < heights.size(); ++who) {
    if (set.id == kCrew && who % 2 == 1) continue;
    if (set.id == kOthers && who == toy_person(set.arguments[0], scope, 0)) continue;
    const LaneMask lanes =
        lanes_above(heights[who], set.id == kTaller ? scope.operand(set.arguments[0].id, 0) : kBelowAll);
    if (lanes == 0) continue;
    out.ids.push_back(static_cast<int>(who));
    out.lanes.push_back(lanes);
  }
}

void ToyState::candidates(const Term& /*set*/, std::vector<int>& out) {
  out.resize(heights.size());
  std::iota(out.begin(), out.end(), 0);
}

ToyRun with_signals(const std::vector<std::vector<double>>& rows) {
  ToyRun run;
  for (const std::vector<double>& row : rows) {
    ToyState& state = run.emplace_back();
    for (size_t k = 0; k < row.size(); ++k) state.signals.at(k).fill(row[k]);
  }
  return run;
}

ToyRun with_heights(const std::vector<std::vector<double>>& rows) {
  ToyRun run;
  for (const std::vector<double>& row : rows) {
    ToyState& state = run.emplace_back();
    for (const double height : row) state.heights.push_back(Numbers::all(height));
  }
  return run;
}

std::vector<Property> parse_toy(const std::string& text, const ParseOptions& options) {
  const auto source = std::make_shared<const Source>(Source{"test.bltl", text});
  return parse_properties({&source, 1}, ToyVocabulary(), options);
}

std::shared_ptr<const Formula> toy_formula(const std::string& text, const ParseOptions& options) {
  return parse_toy(text, options).at(0).formula;
}

std::string error_message(const std::string& text, const ParseOptions& options) {
  try {
    parse_toy(text, options);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

OfflineVerdict evaluate_offline_on(const std::string& text, ToyRun run, const ParseOptions& options) {
  OfflineMonitor offline_monitor(toy_formula(text, options), {1, 0.1, std::nullopt});
  for (size_t k = 0; k < run.size(); ++k) offline_monitor.append(run[k], time_of_state(static_cast<int64_t>(k), 0.1));
  return offline_monitor.evaluate();
}

Monitor run_monitor_on(const std::string& text, ToyRun run) {
  Monitor monitor(toy_formula(text), {0.1, std::nullopt});
  monitor.start(run[0], kAllLanes);
  for (size_t k = 1; k < run.size(); ++k) monitor.observe(run[k]);
  return monitor;
}

}  // namespace crowdcheck::logic
