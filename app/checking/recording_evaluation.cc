#include "app/checking/recording_evaluation.h"

#include <algorithm>
#include <cmath>

#include "logic/offline/offline_monitor.h"

namespace crowdcheck::app {
namespace {

report::MonitorResult measure_result(const logic::Property& property, const logic::OfflineMeasurement& measurement) {
  report::MonitorResult result = {property.name, property.query, {}, {}, true, std::nullopt};
  if (!measurement.value) {
    result.warnings.emplace_back("the recording is too short to give the measure");
  } else if (std::isnan(*measurement.value)) {
    result.warnings.emplace_back("the window holds no state at which the number is defined");
  } else {
    result.measure = measurement.value;
    if (measurement.touched_undefined) {
      result.warnings.emplace_back("a number was undefined; its state was skipped, or its comparison counted as false");
    }
  }
  return result;
}

report::MonitorResult property_result(const logic::Property& property, const logic::OfflineMonitor& trace) {
  if (property.measure) return measure_result(property, trace.measure(property.measure->kind));
  report::MonitorResult result = {property.name, property.query, trace.evaluate(), {}, false, std::nullopt};
  if (result.evaluation.touched_undefined) {
    result.warnings.emplace_back("a comparison had an undefined side and counted as false");
  }
  return result;
}

}  // namespace

std::vector<logic::Property> split_comparisons(std::span<const logic::Property> properties) {
  std::vector<logic::Property> apart;
  for (const logic::Property& property : properties) {
    apart.push_back(property);
    if (!property.comparison) continue;
    apart.back().name += " (first)";
    apart.push_back(
        {property.name + " (second)", property.query, {}, property.comparison->other_formula, property.where});
  }
  return apart;
}

size_t evaluate_on(Recording& recording, std::span<const logic::Property> properties, const Scene& scene,
                   report::MonitorReport& report) {
  recording.prepare_for(properties);
  logic::OfflineMonitor::Options options;
  options.interval_seconds = recording.interval() > 0 ? recording.interval() : scene.step;
  options.duration_seconds = scene.duration;
  std::vector<logic::OfflineMonitor> traces;
  for (const logic::Property& property : properties) traces.emplace_back(property.formula, options);

  const std::span<const double> times = recording.times();
  size_t index = 0;
  for (; index < times.size(); ++index) {
    const auto needs_it = [&](const logic::OfflineMonitor& trace) { return trace.needs_state_at(times[index]); };
    if (std::ranges::none_of(traces, needs_it)) break;
    logic::State& state = recording.state(index);
    for (logic::OfflineMonitor& trace : traces) {
      if (needs_it(trace)) trace.append(state, times[index]);
    }
  }

  for (size_t p = 0; p < properties.size(); ++p) report.results.push_back(property_result(properties[p], traces[p]));
  return index;
}

}  // namespace crowdcheck::app
