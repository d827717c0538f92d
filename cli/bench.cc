// crowdcheck bench: how fast this machine checks a scene.
#include <fmt/core.h>

#include "base/instruction_set.h"
#include "base/random.h"
#include "checker/sampler.h"
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/signals.h"
#include "io/bench_report.h"
#include "io/files.h"
#include "io/files/cpu_name.h"
#include "models/crowd_model.h"

namespace crowdcheck::cli {
namespace {

// It asks about everyone at every state, and is all but never decided early.
constexpr std::string_view kBenchProperty = "G<=5 forall p in everyone: nearest(p) > 0.001";

// People in counterflow in a corridor 6 m wide, one to each metre of its length. As a text, so that --set works on it.
std::string counterflow_text() {
  std::string text =
      "walls: [[[-50, 0], [70, 0]], [[-50, 6], [70, 6]]]\n"
      "model: {helbing: {A: 400}, noise: {force: 0.3}}\n"
      "people:\n";
  RandomStream random({}, 0);
  for (int k = 0; k < 20; ++k) {
    text += fmt::format("  - {{at: [{}, {}], velocity: [{}, 0]}}\n", k + 0.5, random.uniform(0.5, 5.5),
                        k % 2 == 0 ? 1.3 : -1.3);
  }
  return text;
}

std::vector<int> thread_counts_up_to(int most) {
  std::vector<int> counts;
  for (int count = 1; count < most; count *= 2) counts.push_back(count);
  counts.push_back(most);
  return counts;
}

class BenchCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"bench",
            "Measure how fast this machine checks a scene",
            {"examples/corridor.yaml examples/corridor.bltl", "--set model.law=moussaid --seconds 2 --json"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.add({"--seconds", "SECONDS", "About how long to measure each row for (0.5)"}, seconds_);
    scene_.declare(table);
    properties_.declare(table);
    for (Option& option : table.options()) {
      OptionSpec& spec = option.spec;
      if (spec.names == "--threads") spec.help = "Measure on 1, 2, 4 ... threads up to this (one for each core)";
      if (spec.names == "--instruction-set") spec.help.replace(spec.help.rfind('('), spec.help.size(), "(all)");
      if (spec.names != "SCENE") continue;
      spec.optional = true;
      spec.help += " (20 people in counterflow)";
    }
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    if (seconds_ <= 0) throw Error(fmt::format("--seconds must be above 0, not {}", seconds_));
    require_no_properties_at(scene_.path, "scene");
    if (properties_.files.empty() && properties_.queries.empty()) properties_.queries.emplace_back(kBenchProperty);

    io::BenchReport report;
    const Scene scene = load_scene(report.warnings);
    const std::unique_ptr<CrowdModel> model = make_model(scene, report.warnings);
    const std::vector<logic::Property> properties = properties_.parse(model->vocabulary());
    print_warnings(report.warnings);
    report.provenance = common_.provenance(scene);
    report.cpu = io::cpu_name();
    report.cores = checker::default_threads();
    if (!scene_.path.empty()) report.scene = scene_.path;
    for (const logic::Property& property : properties) report.properties.push_back(property.name);

    const InterruptFlag interrupt;
    measure(*model, properties, interrupt.raised(), report.series);
    report.interrupted = interrupt.raised();
    print(common_.json ? io::to_json(report) : io::to_text(report, wants_colour()));
    return report.interrupted ? ExitCode::kInterrupted : ExitCode::kDone;
  }

 private:
  Scene load_scene(Warnings& warnings) const {
    if (!scene_.path.empty()) return scene_.load(warnings);
    io::SceneOptions options = scene_.options;
    if (!scene_.model.empty()) options.overrides.push_back("model.kind=" + scene_.model);
    return io::read_scene(io::make_source("the built-in scene", counterflow_text()), options, warnings);
  }

  // Adds to `all` until everything is measured, or `interrupt` is raised.
  void measure(const Model& model, std::span<const logic::Property> properties, const std::atomic<bool>& interrupt,
               std::vector<io::BenchSeries>& all) const {
    const std::vector<std::string> sets =
        common_.instruction_set.empty() ? instruction_sets() : std::vector{instruction_set()};
    const std::vector<int> counts = thread_counts_up_to(common_.threads.value_or(checker::default_threads()));
    checker::Options options;
    options.seed = common_.seed;
    options.interrupt = &interrupt;
    ProgressBar bar;
    const checker::Stopwatch stopwatch;
    size_t done = 0;
    for (const std::string& set : sets) {
      use_instruction_set(set);
      const auto profile = checker::measure_profile(model, properties, options, seconds_ / 2);
      if (!profile) return;
      all.push_back({set, *profile, {}});
      for (const int threads : counts) {
        const double fraction = static_cast<double>(done++) / static_cast<double>(sets.size() * counts.size());
        bar.show(fraction, stopwatch.seconds(), set);
        options.threads = threads;
        const auto row = checker::measure_throughput(model, properties, options, seconds_);
        if (!row) return;
        all.back().rows.push_back(*row);
      }
    }
  }

  CommonArguments common_;
  SceneArguments scene_;
  PropertyArguments properties_;
  double seconds_ = 0.5;
};

}  // namespace

std::unique_ptr<Command> make_bench_command() { return std::make_unique<BenchCommand>(); }

}  // namespace crowdcheck::cli
