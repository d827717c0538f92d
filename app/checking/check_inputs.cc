#include "app/checking/check_inputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "app/common/validation.h"
#include "io/files/files.h"
#include "io/weights/weights_provenance.h"
#include "models/sensing/anomaly/familiarity.h"

namespace crowdcheck::app {
namespace {

// An error in the baseline can look just like one in the scene, so a line is added to it.
template <typename Work>
auto with_baseline_in_errors(const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error(fmt::format("{}\n(in the baseline)", error.what()));
  }
}

}  // namespace

void CheckInputs::ModelledScene::load(const std::vector<std::string>& overrides, Warnings& warnings) {
  model.reset();
  request.options.overrides = overrides;
  scene = parse_scene(source, request.all_options(), request.cache.get(), warnings).scene;
  model = make_model(scene, warnings);
}

CheckInputs::CheckInputs(const CheckRequest& request)
    : request_(request), scene_{request.scene, io::read_source(request.scene.path)} {
  const BaselineRequest& baseline = request.baseline;
  if (!baseline.is_wanted()) return;
  if (is_property_file(baseline.path)) {
    throw Error(fmt::format("--baseline needs a scene, and {} holds properties", baseline.path));
  }
  SceneRequest own = request.scene;
  own.options.baseline_overrides = baseline.overrides;
  if (!baseline.path.empty()) own.path = baseline.path;
  if (baseline.cache) own.cache = baseline.cache;
  baseline_ = {own, own.path == request.scene.path ? scene_.source : io::read_source(own.path)};
}

Warnings CheckInputs::prepare(const GridRow& row) {
  Warnings warnings;
  properties_.clear();
  if (loaded_overrides_ != row.overrides) load_scenes(row.overrides, warnings);

  PropertyRequest given = request_.properties;
  given.constants = row.constants;
  const logic::ParseOptions options = parse_options_of(given, request_.statistics.score);
  if (sources_.empty()) sources_ = read_properties(given);
  properties_ = load_properties(given, scene_.model->vocabulary(), sources_, options);
  if (baseline_) compare_with_baseline(options, warnings);
  warnings.insert(warnings.begin(), decoding_warnings_.begin(), decoding_warnings_.end());
  return warnings;
}

void CheckInputs::load_scenes(const std::vector<std::string>& overrides, Warnings& warnings) {
  loaded_overrides_.reset();
  scene_.load(overrides, warnings);
  if (request_.warn_unfamiliar) sensing::warn_if_unfamiliar(scene_.scene, warnings);
  if (baseline_) {
    Warnings own;
    with_baseline_in_errors([&] { baseline_->load(overrides, own); });
    for (const std::string& warning : own) {
      if (std::ranges::count(warnings, warning) == 0) warnings.push_back("in the baseline: " + warning);
    }
  }
  loaded_overrides_ = overrides;
}

void CheckInputs::compare_with_baseline(logic::ParseOptions options, Warnings& warnings) {
  options.score = nullptr;
  const std::vector<logic::Property> others = with_baseline_in_errors(
      [&] { return logic::parse_properties(sources_, baseline_->model->vocabulary(), options); });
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

CheckSubject CheckInputs::subject() const {
  CheckSubject subject = {scene_.model.get(), baseline_ ? baseline_->model.get() : nullptr, properties_, {}};
  for (const Scene* one : {&scene(), baseline_scene()}) {
    if (one == nullptr) continue;
    for (const auto& weights : io::weights_in_use(*one)) subject.weights += io::weights_digest(*weights).digest;
  }
  return subject;
}

report::CheckedScene CheckInputs::describe(const ModelledScene& modelled) const {
  return {provenance_of(modelled.scene, request_.settings), modelled.request.path,
          request_.replay_command ? request_.replay_command(modelled.request) : ""};
}

report::CheckReport CheckInputs::empty_report() const {
  report::CheckReport report;
  report.scene = describe(scene_);
  if (baseline_) report.baseline = describe(*baseline_);
  return report;
}

}  // namespace crowdcheck::app
