// Fits the group methods to the labelled scenes. Prints the tables of docs/validation/groups.md, in which each scene is
// scored with what was fitted on the other three, and the settings of models/inference/groups/fitted_parameters.cc.
#include <fmt/format.h>

#include <algorithm>

#include "bench/fit/labelled_cases.h"
#include "bench/labelled_scenes.h"

namespace crowdcheck::fit {
namespace {

using grouping::MethodParameters;

constexpr std::array<const char*, 4> kScenes = {"biwi/eth", "biwi/hotel", "ucy/zara01", "ucy/students03"};

void print_row(std::string_view question, GroupMethod method, std::span<const SceneCases> scene_cases,
               std::span<const MethodParameters> settings) {
  fmt::print("| {} | `{}` |", question, kGroupMethodNames.at(static_cast<size_t>(method)));
  std::array<double, 4> means = {};
  for (size_t k = 0; k < scene_cases.size(); ++k) {
    const CaseAccuracy accuracy = evaluate_setting(scene_cases[k], method, settings[k]);
    fmt::print(" {:.2f} |", accuracy.pairwise.f1);
    const std::array figures = {accuracy.pairwise.f1, accuracy.pairwise.precision, accuracy.pairwise.recall,
                                accuracy.mitre_f1};
    for (size_t i = 0; i < means.size(); ++i) means[i] += figures[i] / scene_cases.size();
  }
  fmt::print(" {:.3f} | {:.2f} | {:.2f} | {:.2f} |\n", means[0], means[1], means[2], means[3]);
}

// The share of true pairs among those that `auto` puts in each fifth of the range of probabilities.
std::string calibration_row(std::string_view question, std::span<const SceneCases> scene_cases,
                            std::span<const MethodParameters> settings) {
  std::array<double, 5> pairs = {};
  std::array<double, 5> true_pairs = {};
  for (size_t k = 0; k < scene_cases.size(); ++k) {
    for (const LabelledCase& labelled_case : scene_cases[k]) {
      for (const PairScore& pair : labelled_case.score_pairs(GroupMethod::kAuto, settings[k])) {
        const size_t bin = std::min(static_cast<size_t>(pair.score * pairs.size()), pairs.size() - 1);
        ++pairs[bin];
        true_pairs[bin] += labelled_case.is_true_pair(pair) ? 1 : 0;
      }
    }
  }
  std::string row = fmt::format("| {} |", question);
  for (size_t bin = 0; bin < pairs.size(); ++bin) row += fmt::format(" {:.2f} |", true_pairs[bin] / pairs[bin]);
  return row + "\n";
}

struct FitTables {
  std::string calibration;
  std::string settings;
};

// Prints a row for each method, and returns the settings of `auto`.
std::vector<MethodParameters> fit_methods(std::string_view question, std::span<const SceneCases> training_scenes,
                                          std::span<const SceneCases> scene_cases, FitTables& tables) {
  std::vector<MethodParameters> auto_settings;
  tables.settings += fmt::format("\n{}:\n", question);
  for (size_t number = 0; number < kGroupMethodNames.size(); ++number) {
    const auto method = static_cast<GroupMethod>(number);
    const std::vector<MethodParameters> settings = fit_settings(method, training_scenes, scene_cases);
    print_row(question, method, scene_cases, settings);
    const MethodParameters& all = settings.back();
    tables.settings += fmt::format("      {{{}, {{{}}}, {{{}, {}}}}},\n", all.threshold, fmt::join(all.weights, ", "),
                                   all.linkage.min_link_score, all.linkage.min_mean_score);
    if (method == GroupMethod::kAuto) auto_settings = settings;
  }
  tables.calibration += calibration_row(question, scene_cases, auto_settings);
  return auto_settings;
}

// Laboratory crowds have no labels, but they show whether a method takes a whole dense crowd for one group.
void print_dense_crowd(const std::string& name, const io::TrackOptions& options,
                       const MethodParameters& auto_settings) {
  Warnings warnings;
  const SceneCases cases =
      window_cases(io::read_tracks(read_public_data(name), options, warnings), {{kGroupLookBackSeconds}});
  for (size_t number = 0; number < kGroupMethodNames.size(); ++number) {
    const auto method = static_cast<GroupMethod>(number);
    const MethodParameters& setting =
        method == GroupMethod::kAuto ? auto_settings : grouping::fitted_for_windows(method);
    size_t people = 0;
    size_t grouped = 0;
    size_t largest = 0;
    for (const LabelledCase& labelled_case : cases) {
      people += labelled_case.people_count();
      for (const auto& group :
           link_pairs(labelled_case.score_pairs(method, setting), labelled_case.people_count(), setting.linkage)) {
        grouped += group.size();
        largest = std::max(largest, group.size());
      }
    }
    fmt::print("{}, {}: {:.0f}% of people in groups, the largest of {}\n", name, kGroupMethodNames[number],
               100.0 * grouped / people, largest);
  }
}

void fit_groups() {
  std::vector<Tracks> scenes(kScenes.size());
  std::ranges::transform(kScenes, scenes.begin(), read_labelled_scene);
  std::vector<SceneCases> recordings(scenes.size());
  std::ranges::transform(scenes, recordings.begin(), recording_cases);
  const auto cases_looking_back = [&](const std::vector<double>& look_backs) {
    std::vector<SceneCases> scene_cases(scenes.size());
    std::ranges::transform(scenes, scene_cases.begin(),
                           [&](const Tracks& scene) { return window_cases(scene, look_backs); });
    return scene_cases;
  };

  fmt::print(
      "| Question | Method | eth | hotel | zara01 | students03 | Mean F1 | Precision | Recall | Group-Mitre |\n");
  FitTables tables;
  fit_methods("Recording", recordings, recordings, tables);
  // Short look-back times are among the training cases, because a stream starts with no past.
  const std::vector<MethodParameters> auto_settings = fit_methods(
      "Moment, 3.2 s", cases_looking_back({3.2, 3.2, 3.2, 1.6, 0.8, 0.4, 0}), cases_looking_back({3.2}), tables);
  print_row("Moment, 0.8 s", GroupMethod::kAuto, cases_looking_back({0.8}), auto_settings);
  print_row("Moment, no past", GroupMethod::kAuto, cases_looking_back({0}), auto_settings);
  fmt::print("\n| Probability | under 0.2 | 0.2 to 0.4 | 0.4 to 0.6 | 0.6 to 0.8 | over 0.8 |\n{}{}\n",
             tables.calibration, tables.settings);
  print_dense_crowd("petrack/040_c_56_h-.txt", {}, auto_settings.back());
}

}  // namespace
}  // namespace crowdcheck::fit

int main() {
  try {
    crowdcheck::fit::fit_groups();
  } catch (const crowdcheck::Error& error) {
    fmt::print(stderr, "error: {}\nCROWDCHECK_DATA names the folder of recordings; see docs/validation/groups.md\n",
               error.what());
    return 2;
  }
  return 0;
}
