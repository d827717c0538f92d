#include "checker/throughput.h"

#include <algorithm>
#include <cmath>

#include "checker/check.h"
#include "checker/scheduling/local_pipeline.h"
#include "checker/statistics/measure_estimator.h"

namespace crowdcheck::checker {

std::optional<Throughput> measure_throughput(const Model& model, std::span<const logic::Property> properties,
                                             Options options, double seconds) {
  // A time limit would count the time of unfinished runs and not the runs, so the runs are fixed by short trials.
  const uint64_t round = kLanes * static_cast<uint64_t>(options.threads.value_or(default_threads()));
  const auto is_measure = [](const logic::Property& property) { return property.measure.has_value(); };
  const uint64_t most = std::ranges::any_of(properties, is_measure) ? kMaxStoredValues : kMaxRuns;
  for (uint64_t runs = round;;) {
    options.accuracy.runs = runs;
    const Summary summary = check(model, properties, options);
    if (summary.stopped != StopReason::kFinished) return std::nullopt;
    if (summary.seconds >= seconds / 2 || runs == most) {
      return Throughput{summary.threads, runs, summary.agent_steps, summary.seconds};
    }
    // A very short trial is mostly start-up, so the next one aims at only an eighth of the time.
    const double aim = summary.seconds < seconds / 20 ? seconds / 8 : seconds;
    const double rounds = std::ceil(static_cast<double>(runs) * aim / summary.seconds / static_cast<double>(round));
    runs = static_cast<uint64_t>(std::min(rounds * static_cast<double>(round), static_cast<double>(most)));
  }
}

}  // namespace crowdcheck::checker
