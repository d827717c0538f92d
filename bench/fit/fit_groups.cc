// Fits the group methods to the labelled scenes. Prints the tables of docs/validation/groups.md, in which each scene is
// scored with what was fitted on the other three, and the settings of models/inference/groups/fitted.cc.
#include <fmt/format.h>

#include <algorithm>

#include "bench/fit/trials.h"
#include "bench/labelled_scenes.h"

namespace crowdcheck::fit {
namespace {

using grouping::Setting;

constexpr std::array<const char*, 4> kScenes = {"biwi/eth", "biwi/hotel", "ucy/zara01", "ucy/students03"};

void print_row(std::string_view question, GroupMethod method, std::span<const Trial> trials,
               std::span<const Setting> settings) {
  fmt::print("| {} | `{}` |", question, kGroupMethodNames.at(static_cast<size_t>(method)));
  std::array<double, 4> means = {};
  for (size_t k = 0; k < trials.size(); ++k) {
    const Outcome outcome = run_trial(trials[k], method, settings[k]);
    fmt::print(" {:.2f} |", outcome.pairwise.f1);
    const std::array figures = {outcome.pairwise.f1, outcome.pairwise.precision, outcome.pairwise.recall,
                                outcome.mitre_f1};
    for (size_t i = 0; i < means.size(); ++i) means[i] += figures[i] / trials.size();
  }
  fmt::print(" {:.3f} | {:.2f} | {:.2f} | {:.2f} |\n", means[0], means[1], means[2], means[3]);
}

// The share of true pairs among those that `auto` puts in each fifth of the range of probabilities.
std::string calibration_row(std::string_view question, std::span<const Trial> trials,
                            std::span<const Setting> settings) {
  std::array<double, 5> pairs = {};
  std::array<double, 5> true_pairs = {};
  for (size_t k = 0; k < trials.size(); ++k) {
    for (const Question& asked : trials[k]) {
      for (const PairScore& pair : asked.answer(GroupMethod::kAuto, settings[k])) {
        const size_t bin = std::min(static_cast<size_t>(pair.score * pairs.size()), pairs.size() - 1);
        ++pairs[bin];
        true_pairs[bin] += asked.together(pair) ? 1 : 0;
      }
    }
  }
  std::string row = fmt::format("| {} |", question);
  for (size_t bin = 0; bin < pairs.size(); ++bin) row += fmt::format(" {:.2f} |", true_pairs[bin] / pairs[bin]);
  return row + "\n";
}

struct Findings {
  std::string calibration;
  std::string settings;
};

// Prints a row for each method, and returns the settings of `auto`.
std::vector<Setting> fit_methods(std::string_view question, std::span<const Trial> lessons,
                                 std::span<const Trial> trials, Findings& findings) {
  std::vector<Setting> of_auto;
  findings.settings += fmt::format("\n{}:\n", question);
  for (size_t number = 0; number < kGroupMethodNames.size(); ++number) {
    const auto method = static_cast<GroupMethod>(number);
    const std::vector<Setting> settings = fit_settings(method, lessons, trials);
    print_row(question, method, trials, settings);
    const Setting& all = settings.back();
    findings.settings += fmt::format("      {{{}, {{{}}}, {{{}, {}}}}},\n", all.limit, fmt::join(all.weights, ", "),
                                     all.rule.link, all.rule.support);
    if (method == GroupMethod::kAuto) of_auto = settings;
  }
  findings.calibration += calibration_row(question, trials, of_auto);
  return of_auto;
}

// Laboratory crowds have no labels, but they show whether a method takes a whole dense crowd for one group.
void print_crush(const std::string& name, const io::TrackOptions& options, const Setting& of_auto) {
  Warnings warnings;
  const Trial trial =
      moment_trial(io::read_tracks(read_public_data(name), options, warnings), {{kGroupLookBackSeconds}});
  for (size_t number = 0; number < kGroupMethodNames.size(); ++number) {
    const auto method = static_cast<GroupMethod>(number);
    const Setting& setting = method == GroupMethod::kAuto ? of_auto : grouping::fitted_for_moments(method);
    size_t people = 0;
    size_t grouped = 0;
    size_t largest = 0;
    for (const Question& question : trial) {
      people += question.people();
      for (const auto& group : link_pairs(question.answer(method, setting), question.people(), setting.rule)) {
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
  std::vector<Trial> wholes(scenes.size());
  std::ranges::transform(scenes, wholes.begin(), whole_trial);
  const auto moments = [&](const std::vector<double>& look_backs) {
    std::vector<Trial> trials(scenes.size());
    std::ranges::transform(scenes, trials.begin(),
                           [&](const Tracks& scene) { return moment_trial(scene, look_backs); });
    return trials;
  };

  fmt::print(
      "| Question | Method | eth | hotel | zara01 | students03 | Mean F1 | Precision | Recall | Group-Mitre |\n");
  Findings findings;
  fit_methods("Recording", wholes, wholes, findings);
  // Short look-back times are among the training cases, because a stream starts with no past.
  const std::vector<Setting> of_auto =
      fit_methods("Moment, 3.2 s", moments({3.2, 3.2, 3.2, 1.6, 0.8, 0.4, 0}), moments({3.2}), findings);
  print_row("Moment, 0.8 s", GroupMethod::kAuto, moments({0.8}), of_auto);
  print_row("Moment, no past", GroupMethod::kAuto, moments({0}), of_auto);
  fmt::print("\n| Probability | under 0.2 | 0.2 to 0.4 | 0.4 to 0.6 | 0.6 to 0.8 | over 0.8 |\n{}{}\n",
             findings.calibration, findings.settings);
  print_crush("petrack/040_c_56_h-.txt", {}, of_auto.back());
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
