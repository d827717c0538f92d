// Compares the online and offline monitors with the reference semantics, on random formulas and runs.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>

#include "base/state_time.h"
#include "tests/logic/reference.h"

namespace crowdcheck::logic::reference {
namespace {

std::vector<double> even_times(size_t count) {
  std::vector<double> times;
  for (size_t k = 0; k < count; ++k) times.push_back(time_of_state(static_cast<int64_t>(k), 0.1));
  return times;
}

// The code is 1 for "holds", -1 for "fails" and 0 for "undecided".
int verdict_code(std::optional<bool> value) { return value ? (*value ? 1 : -1) : 0; }
int verdict_code(const Monitor& monitor, size_t lane) {
  return static_cast<int>(has_lane(monitor.holds(), lane)) - static_cast<int>(has_lane(monitor.fails(), lane));
}

std::array<LaneMask, 4> report_of(const Monitor& monitor, LaneMask lanes) {
  std::array masks{monitor.holds(), monitor.fails(), monitor.undecided(), monitor.touched_undefined()};
  for (LaneMask& mask : masks) mask &= lanes;
  return masks;
}

struct MonitorCase {
  FormulaTree tree = random_formula();
  size_t end = static_cast<size_t>(random_below(9));
  Monitor monitor{toy_formula(formula_text(tree)), {0.1, 0.1 * static_cast<double>(end)}};
  ToyRun run = random_run(static_cast<size_t>(monitor.last_state()) + 1);

  MonitorCase() { RC_LOG() << formula_text(tree) << " with the last state " << end << "\n"; }
};

TEST(RandomFormulas, MonitorDecidesEachLaneAtTheFirstStateThatSettlesIt) {
  for_random_cases(1000, [] {
    MonitorCase c;
    // The reference only gains knowledge, so it is enough to ask it at the deciding state and the one before.
    LaneMask open = kAllLanes;
    for (size_t k = 0; k < c.run.size(); ++k) {
      k == 0 ? c.monitor.start(c.run[0], kAllLanes) : c.monitor.observe(c.run[k]);
      for (const size_t lane : EachLane(open & static_cast<LaneMask>(~c.monitor.undecided()))) {
        RunContext context{&c.run, lane, k + 1, even_times(c.run.size()), c.end};
        RC_ASSERT(verdict_code(c.monitor, lane) == verdict_code(evaluate_by_definition(c.tree, context).value));
        context.known_states = k;
        RC_ASSERT(k == 0 || !evaluate_by_definition(c.tree, context).value.has_value());
      }
      open = c.monitor.undecided();
    }
    RC_ASSERT(open == 0);
  });
}

TEST(RandomFormulas, MonitorLanesAreIndependentAndCopiesAndRestartsAgree) {
  for_random_cases(1000, [] {
    MonitorCase c;
    const auto some = static_cast<LaneMask>(1 + random_below(kAllLanes));
    const auto fork = static_cast<size_t>(random_below(static_cast<int>(c.run.size())));
    ToyRun other = random_run(c.run.size());
    Monitor reused = c.monitor;
    reused.start(other[0], kAllLanes);
    for (size_t k = 1; k <= fork; ++k) reused.observe(other[k]);
    reused.start(c.run[0], some);
    c.monitor.start(c.run[0], kAllLanes);
    for (size_t k = 1; k < c.run.size(); ++k) {
      if (k == fork) {
        Monitor copy = c.monitor;
        c.monitor.observe(other[k]);
        c.monitor = copy;
        copy.observe(other[k]);
      }
      c.monitor.observe(c.run[k]);
      reused.observe(c.run[k]);
      RC_ASSERT(report_of(reused, kAllLanes) == report_of(c.monitor, some));
    }
  });
}

TEST(RandomFormulas, AVerdictThatRestsOnSomethingUndefinedIsReported) {
  for_random_cases(1000, [] {
    MonitorCase c;
    OfflineMonitor offline_monitor(toy_formula(formula_text(c.tree)), {kLanes, 0.1, 0.1 * static_cast<double>(c.end)});
    const std::vector<double> times = even_times(c.run.size());
    for (size_t k = 0; k < c.run.size(); ++k) {
      k == 0 ? c.monitor.start(c.run[0], kAllLanes) : c.monitor.observe(c.run[k]);
      offline_monitor.append(c.run[k], times[k]);
    }
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const OfflineVerdict offline = offline_monitor.evaluate(lane);
      RC_ASSERT(verdict_code(offline.value) == verdict_code(c.monitor, lane));
      if (evaluate_by_definition(c.tree, {&c.run, lane, c.run.size(), times, c.end, true}).value) continue;
      RC_ASSERT(has_lane(c.monitor.touched_undefined(), lane));
      RC_ASSERT(offline.touched_undefined);
    }
  });
}

void check_offline_against_reference(bool even) {
  const FormulaTree tree = random_formula();
  ToyRun run = random_run(1 + static_cast<size_t>(random_below(20)));
  std::vector<double> times = even_times(run.size());
  for (size_t k = 1; !even && k < times.size(); ++k) times[k] = times[k - 1] + 0.025 * (1 + random_below(10));
  const size_t end = even && random_below(2) == 1 ? static_cast<size_t>(random_below(12)) : run.size() - 1;
  RC_LOG() << formula_text(tree) << " at " << rc::toString(times) << " with the last state " << end << "\n";

  OfflineMonitor::Options options{5, 0.1, std::nullopt};
  if (end != run.size() - 1) options.duration_seconds = 0.1 * static_cast<double>(end);
  OfflineMonitor offline_monitor(toy_formula(formula_text(tree)), options);
  offline_monitor.append(run.back(), 0);
  offline_monitor.clear();
  for (size_t k = 0; k < run.size() && offline_monitor.needs_state_at(times[k]); ++k)
    offline_monitor.append(run[k], times[k]);
  for (size_t lane = 0; lane < options.lanes; ++lane) {
    const OfflineVerdict expected = evaluate_by_definition(tree, {&run, lane, run.size(), times, end});
    const OfflineVerdict found = offline_monitor.evaluate(lane);
    RC_ASSERT(verdict_code(found.value) == verdict_code(expected.value));
    RC_ASSERT(found.robustness.has_value() == expected.robustness.has_value());
    RC_ASSERT(found.robustness.value_or(0) == expected.robustness.value_or(0));
  }
}

TEST(RandomFormulas, OfflineMonitorAgreesWithTheDefinitionsAtEvenTimes) {
  for_random_cases(1000, [] { check_offline_against_reference(true); });
}

TEST(RandomFormulas, OfflineMonitorAgreesWithTheDefinitionsAtUnevenTimes) {
  for_random_cases(1000, [] { check_offline_against_reference(false); });
}

}  // namespace
}  // namespace crowdcheck::logic::reference
