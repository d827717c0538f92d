#include "checker/splitting/pilot.h"

#include <algorithm>
#include <bit>
#include <functional>

#include "checker/statistics/binomial_intervals.h"

namespace crowdcheck::checker {
namespace {

constexpr uint64_t kPilotRuns = 1024;
constexpr int64_t kMaxKnots = 1024;

void append_margins(const Numbers& margins, size_t knot, PilotMargins& table) {
  table.margins[knot].insert(table.margins[knot].end(), margins.begin(), margins.end());
}

}  // namespace

std::unique_ptr<const PilotResult> run_pilot(const Model& model, const logic::Property& property, uint64_t seed,
                                             const RunDemand& demand) {
  const logic::StateTiming timing = {model.step(), model.duration()};
  logic::Monitor monitor(property.formula, timing);
  logic::MarginMonitor to_holding(property.formula, timing, true);
  const int64_t last_state = monitor.last_state();
  PilotMargins table;
  table.stride = last_state / kMaxKnots + 1;
  table.margins.resize(static_cast<size_t>(last_state / table.stride) + 1);

  // The runs go on after they are decided, or the regressions would be fitted only to undecided runs.
  const std::unique_ptr<Batch> batch = model.make_batch();
  Tally tally;
  for (; tally.runs < kPilotRuns; tally.runs += kLanes) {
    batch->start(seed, tally.runs, kAllLanes, last_state);
    for (int64_t now = 0; now <= last_state; ++now) {
      if (demand.halted()) return nullptr;
      if (now > 0) batch->advance(kAllLanes);
      now > 0 ? monitor.observe(batch->state()) : monitor.start(batch->state(), kAllLanes);
      const Numbers margins = to_holding.observe(batch->state(), now, kAllLanes);
      if (now % table.stride == 0) append_margins(margins, static_cast<size_t>(now / table.stride), table);
    }
    tally.successes += static_cast<uint64_t>(std::popcount(monitor.holds()));
  }

  const bool holds = tally.successes <= tally.failures();
  if (!holds) {
    for (std::vector<double>& margins : table.margins) std::ranges::transform(margins, margins.begin(), std::negate());
  }
  if (property.score) {
    return std::make_unique<PilotResult>(PilotResult{monitor, holds, {property.score, timing, true}, std::nullopt});
  }
  const logic::MarginMonitor margin(property.formula, timing, holds);
  return std::make_unique<PilotResult>(
      PilotResult{monitor, holds, margin, ImportanceFunction(table, margin.window(), margin.one_state_suffices())});
}

}  // namespace crowdcheck::checker
