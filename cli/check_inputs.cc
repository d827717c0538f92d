#include "cli/check_inputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/files.h"
#include "io/property_files.h"
#include "io/weights_origin.h"
#include "models/sensing/unfamiliar.h"

namespace crowdcheck::cli {
namespace {

// A message about the baseline can look just like one about the scene.
template <typename Work>
auto blaming_baseline(const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error(fmt::format("{}\n(in the baseline)", error.what()));
  }
}

}  // namespace

void CheckInputs::Setting::load(Warnings& warnings) {
  model.reset();
  scene = io::read_scene(source, options, warnings);
  model = make_model(scene, warnings);
}

CheckInputs::CheckInputs(const CheckArguments& arguments, const OptionTable& table, std::string program)
    : arguments_(arguments), table_(table), program_(std::move(program)) {
  scene_.path = arguments.scene.path;
  scene_.source = io::read_source(scene_.path);
  if (!arguments.baseline.empty() || !arguments.baseline_overrides.empty()) {
    if (names_properties(arguments.baseline)) {
      throw Error(fmt::format("--baseline needs a scene, and {} holds properties", arguments.baseline));
    }
    baseline_ = Setting{};
    baseline_->path = arguments.baseline.empty() ? scene_.path : arguments.baseline;
    baseline_->source = baseline_->path == scene_.path ? scene_.source : io::read_source(baseline_->path);
  }
}

Warnings CheckInputs::prepare(const GridRow& row) {
  Warnings warnings;
  properties_.clear();
  if (loaded_overrides_ != row.overrides) load_scenes(row.overrides, warnings);

  PropertyArguments given = arguments_.properties;
  given.constants = row.constants;
  logic::ParseOptions options = given.parse_options();
  if (const std::string& score = arguments_.statistics.score(); !score.empty()) {
    options.score = io::make_source("--score", score);
  }
  if (sources_.empty()) sources_ = io::property_sources(given.files, given.queries);
  properties_ = given.parse(sources_, scene_.model->vocabulary(), options);
  if (baseline_) compare_with_baseline(options, warnings);
  return warnings;
}

void CheckInputs::load_scenes(const std::vector<std::string>& overrides, Warnings& warnings) {
  loaded_overrides_.reset();
  SceneArguments given = arguments_.scene;
  given.options.overrides = overrides;
  scene_.options = given.all_options();
  scene_.load(warnings);
  if (arguments_.warn_unfamiliar) sensing::warn_if_unfamiliar(scene_.scene, warnings);
  if (baseline_) {
    baseline_->options = scene_.options;
    baseline_->options.baseline_overrides = arguments_.baseline_overrides;
    Warnings own;
    blaming_baseline([&] { baseline_->load(own); });
    for (const std::string& warning : own) {
      if (std::ranges::count(warnings, warning) == 0) warnings.push_back("in the baseline: " + warning);
    }
  }
  loaded_overrides_ = overrides;
}

void CheckInputs::compare_with_baseline(logic::ParseOptions options, Warnings& warnings) {
  options.score = nullptr;
  const std::vector<logic::Property> others =
      blaming_baseline([&] { return logic::parse_properties(sources_, baseline_->model->vocabulary(), options); });
  for (size_t p = 0; p < properties_.size(); ++p) {
    logic::Property& property = properties_[p];
    if (property.measure || property.comparison) {
      warnings.push_back(fmt::format(
          "{}: only a probability is compared with the baseline, so this is of the scene alone", property.name));
      continue;
    }
    const bool more_is_better = !property.threshold || checker::is_lower_bound(*property.threshold);
    property.comparison = {more_is_better ? logic::Relation::kAtLeast : logic::Relation::kAtMost, others[p].formula,
                           true};
    property.threshold.reset();
  }
}

Question CheckInputs::question() const {
  Question question = {scene_.model.get(), baseline_ ? baseline_->model.get() : nullptr, properties_, {}};
  for (const Scene* one : {&scene(), baseline_scene()}) {
    if (one == nullptr) continue;
    for (const auto& weights : io::weights_in_use(*one)) question.weights += io::identify(*weights).digest;
  }
  return question;
}

io::CheckedScene CheckInputs::checked(const Setting& setting) const {
  // The table as `simulate` would have it for this scene alone.
  OptionTable table = table_;
  for (Option& option : table.options()) {
    const std::string name = option.spec.name();
    if (name == "SCENE") option.given = {setting.path};
    const std::vector<std::string>& last = setting.options.baseline_overrides;
    // --model acts after --set, so it has to become one where more follow.
    if (name == "--model" && !last.empty()) option.given.clear();
    if (name != "--set") continue;
    option.given = last.empty() ? *loaded_overrides_ : setting.options.overrides;
    option.given.insert(option.given.end(), last.begin(), last.end());
  }
  return {arguments_.common.provenance(setting.scene), setting.path,
          fmt::format("{} simulate{}", shell_quoted(program_), table.arguments_that_shape_runs())};
}

io::CheckReport CheckInputs::empty_report() const {
  io::CheckReport report;
  report.scene = checked(scene_);
  if (baseline_) report.baseline = checked(*baseline_);
  return report;
}

}  // namespace crowdcheck::cli
