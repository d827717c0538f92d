#include "checker/check.h"

#include <vector>

#include "base/clock.h"
#include "checker/ledger.h"
#include "checker/sampler.h"
#include "checker/watch.h"
#include "logic/monitor.h"

namespace crowdcheck::checker {

Summary check(const Model& model, std::span<const logic::Property> properties, const Options& options) {
  validate(options);
  std::vector<logic::Monitor> monitors;
  for (const logic::Property& property : properties) {
    monitors.emplace_back(property.formula, logic::Timing{model.step(), model.duration()});
  }
  Demand demand(properties.size(), options.interrupt);
  Ledger ledger(properties, options.accuracy, demand);

  Summary summary;
  summary.threads = options.threads.value_or(default_threads());
  const Stopwatch stopwatch;
  {
    Watch watch(options, demand);
    sample([&] { return Runner(model, monitors, options.seed); }, summary.threads, demand, ledger, watch);
  }
  summary.seconds = stopwatch.seconds();

  if (!ledger.is_done()) summary.stopped = demand.interrupted() ? StopReason::kInterrupted : StopReason::kTimeLimit;
  summary.agent_steps = ledger.agent_steps();
  summary.results = ledger.results();
  for (size_t p = 0; p < monitors.size(); ++p) {
    summary.results[p].horizon_seconds = time_of_state(monitors[p].last_state(), model.step());
  }
  return summary;
}

}  // namespace crowdcheck::checker
