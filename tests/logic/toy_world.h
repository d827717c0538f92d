// A small vocabulary for the tests of the logic, and states that the tests fill in themselves.
//
// It has the signals a, b, c, P, E and Q; the people ann (0) and bob (1), who are also person(0) and person(1); the
// sets everyone, crew (those with an even number), others(p) and taller(number); height(p), which is undefined for
// someone absent; excess(p, number), which is height(p) - number; present(p); and the built-in number `daylight`, which
// is 7.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "logic/monitor/monitor.h"
#include "logic/offline/offline_monitor.h"
#include "logic/property.h"

namespace crowdcheck::logic {

class ToyVocabulary : public Vocabulary {
 public:
  [[nodiscard]] const std::vector<Entity>& entities() const override;
  [[nodiscard]] const std::vector<Function>& functions() const override;
  [[nodiscard]] Entity resolve(const Function& function, std::string_view label) const override;
};

class ToyState : public State {
 public:
  std::array<Numbers, 3> signals{};  // P, E and Q are a, b and c again.
  std::vector<Numbers> heights;      // NaN for someone absent.
  int calls = 0;

  void numbers(const Term& term, const TermScope& scope, std::span<Numbers> out) override;
  void truths(const Term& term, const TermScope& scope, std::span<LaneMask> out) override;
  void members(const Term& set, const TermScope& scope, SetMembers& out) override;
  void candidates(const Term& set, std::vector<int>& out) override;
};
using ToyRun = std::vector<ToyState>;

// These make runs that are the same in all lanes. Each row is one state, and holds either a, b and c or the heights.
ToyRun with_signals(const std::vector<std::vector<double>>& rows);
ToyRun with_heights(const std::vector<std::vector<double>>& rows);

std::vector<Property> parse_toy(const std::string& text, const ParseOptions& options = {});
std::shared_ptr<const Formula> toy_formula(const std::string& text, const ParseOptions& options = {});

// The message that `text` is refused with, or an empty string if it is accepted.
std::string error_message(const std::string& text, const ParseOptions& options = {});

// These evaluate a formula on a run whose states are 0.1 s apart, with the offline and the online monitor.
OfflineVerdict evaluate_offline_on(const std::string& text, ToyRun run, const ParseOptions& options = {});
Monitor run_monitor_on(const std::string& text, ToyRun run);

}  // namespace crowdcheck::logic
