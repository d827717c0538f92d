#include "app/checking/bench.h"

#include <fmt/core.h>

#include "app/common/validation.h"
#include "app/scenes/counterflow_scene.h"
#include "base/instruction_set.h"
#include "checker/scheduling/local_pipeline.h"
#include "io/files/cpu_name.h"
#include "io/files/inputs.h"
#include "models/crowd_model.h"

namespace crowdcheck::app {
namespace {

constexpr int kBenchPeople = 20;

// This property asks about everyone at every state, and is almost never decided early.
constexpr std::string_view kBenchProperty = "G<=5 forall p in everyone: nearest(p) > 0.001";

std::vector<int> thread_counts_up_to(int most) {
  std::vector<int> counts;
  for (int count = 1; count < most; count *= 2) counts.push_back(count);
  counts.push_back(most);
  return counts;
}

// Adds series to the report until everything is measured, or the job is interrupted.
void measure_series(const BenchRequest& request, const Model& model, std::span<const logic::Property> properties,
                    JobContext& context, report::BenchReport& report) {
  const RunSettings& settings = request.settings;
  const std::vector<std::string> sets =
      settings.instruction_set.empty() ? available_instruction_sets() : std::vector{current_instruction_set()};
  const std::vector<int> counts = thread_counts_up_to(settings.threads.value_or(checker::default_threads()));
  const InterruptScope interrupt(context);
  const ProgressScope progress(context);
  const checker::Stopwatch stopwatch;
  checker::Options options;
  options.seed = settings.seed;
  options.interrupt = &interrupt.flag();
  size_t done = 0;
  for (const std::string& set : sets) {
    use_instruction_set(set);
    const auto profile = checker::measure_profile(model, properties, options, request.seconds / 2);
    if (!profile) break;
    report.series.push_back({set, *profile, {}});
    for (const int threads : counts) {
      const double fraction = static_cast<double>(done++) / static_cast<double>(sets.size() * counts.size());
      progress.show(fraction, stopwatch.seconds(), set);
      options.threads = threads;
      const auto row = checker::measure_throughput(model, properties, options, request.seconds);
      if (!row) break;
      report.series.back().rows.push_back(*row);
    }
    if (interrupt.flag()) break;
  }
  report.interrupted = interrupt.flag();
}

}  // namespace

report::BenchReport bench(const BenchRequest& request, JobContext& context) {
  apply(request.settings);
  require_finite("--seconds", request.seconds);
  if (request.seconds <= 0) throw Error(fmt::format("--seconds must be above 0, not {}", request.seconds));
  PropertyRequest given = request.properties;
  if (given.empty()) given.texts.emplace_back(kBenchProperty);

  report::BenchReport report;
  const io::DecodingWarningScope decoding(report.warnings);
  const Scene scene = request.scene.path.empty()
                          ? counterflow_scene(kBenchPeople, request.scene.all_options(), report.warnings)
                          : load_scene(request.scene, report.warnings);
  const std::unique_ptr<CrowdModel> model = make_model(scene, report.warnings);
  const std::vector<logic::Property> properties = load_properties(given, model->vocabulary());
  context.warn(report.warnings);
  report.provenance = provenance_of(scene, request.settings);
  report.cpu = io::cpu_name();
  report.cores = checker::default_threads();
  if (!request.scene.path.empty()) report.scene = request.scene.path;
  for (const logic::Property& property : properties) report.properties.push_back(property.name);
  measure_series(request, *model, properties, context, report);
  return report;
}

}  // namespace crowdcheck::app
