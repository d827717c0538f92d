#include "bench/fit/labelled_cases.h"

#include <algorithm>

#include "bench/fit/logistic.h"
#include "models/inference/groups/classifier.h"

namespace crowdcheck::fit {
namespace {

using grouping::LinkageThresholds;
using grouping::MethodParameters;
using ScoresByCase = std::vector<std::vector<PairScore>>;

constexpr double kRidge = 0.003;

ScoresByCase score_cases(const SceneCases& cases, GroupMethod method, const MethodParameters& setting) {
  ScoresByCase pair_scores;
  for (const LabelledCase& labelled_case : cases) pair_scores.push_back(labelled_case.score_pairs(method, setting));
  return pair_scores;
}

CaseAccuracy accuracy_of(const SceneCases& cases, const ScoresByCase& pair_scores, LinkageThresholds linkage) {
  double correct = 0;
  double found = 0;
  double truth = 0;
  double mitre = 0;
  for (size_t k = 0; k < cases.size(); ++k) {
    const size_t people = cases[k].people_count();
    const GroupScore score =
        score_groups({link_pairs(pair_scores[k], people, linkage), {}}, cases[k].true_groups, people);
    correct += score.correct_pairs;
    found += score.found_pairs;
    truth += score.true_pairs;
    mitre += score.mitre.f1 / cases.size();
  }
  return {{found > 0 ? correct / found : 1, correct / truth, 2 * correct / (found + truth)}, mitre};
}

LabelledFeatures examples_of(const SceneCases& cases) {
  LabelledFeatures examples;
  for (const LabelledCase& labelled_case : cases) {
    const grouping::PairFeatures pair_features = labelled_case.is_whole_recording()
                                                     ? grouping::recording_features(labelled_case.resampled)
                                                     : grouping::window_features(labelled_case.window);
    examples.features.insert(examples.features.end(), pair_features.features.begin(), pair_features.features.end());
    for (const PairScore& pair : pair_features.pairs)
      examples.labels.push_back(labelled_case.is_true_pair(pair) ? 1 : 0);
  }
  return examples;
}

std::vector<double> threshold_grid(GroupMethod method) {
  if (method == GroupMethod::kKMeans) return {0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8};
  if (method == GroupMethod::kSocialForce) return {0.8, 1, 1.25, 1.5, 2};
  return {0};
}

std::vector<LinkageThresholds> linkage_grid(GroupMethod method, bool whole) {
  if (!whole && method == GroupMethod::kKMeans) return {LinkageThresholds{}};
  if (!whole && method == GroupMethod::kCoherent) return {{grouping::kCoherentLinkScore, 0}};
  std::vector<LinkageThresholds> linkages;
  if (method == GroupMethod::kAuto) {
    for (const double link : {0.3, 0.4, 0.5, 0.6, 0.7}) {
      for (const double mean_score : {0.2, 0.3, 0.4}) linkages.push_back({link, mean_score});
    }
    return linkages;
  }
  std::vector<double> links = {0.005, 0.01, 0.02, 0.03, 0.075};
  for (int k = 1; k < 20; ++k) links.push_back(k / 20.0);
  // Under social-force a single frame is enough for a link, so without a least mean score its links would join whole
  // crowds over a long recording.
  const double mean_score_share = whole && method == GroupMethod::kSocialForce ? 0.5 : 0;
  for (const double link : links) linkages.push_back({link, mean_score_share * link});
  return linkages;
}

struct CandidateSetting {
  MethodParameters setting;
  std::vector<double> f1;  // One for each scene.
};

std::vector<CandidateSetting> search_grid(GroupMethod method, const std::vector<double>& weights,
                                          std::span<const SceneCases> scenes) {
  std::vector<CandidateSetting> candidates;
  for (const double threshold : threshold_grid(method)) {
    std::vector<ScoresByCase> pair_scores;
    for (const SceneCases& cases : scenes) pair_scores.push_back(score_cases(cases, method, {threshold, weights, {}}));
    for (const LinkageThresholds linkage : linkage_grid(method, scenes[0][0].is_whole_recording())) {
      CandidateSetting& candidate = candidates.emplace_back(CandidateSetting{{threshold, weights, linkage}, {}});
      for (size_t k = 0; k < scenes.size(); ++k)
        candidate.f1.push_back(accuracy_of(scenes[k], pair_scores[k], linkage).pairwise.f1);
    }
  }
  return candidates;
}

MethodParameters best_without(std::span<const CandidateSetting> candidates, size_t left_out) {
  const auto total = [&](const CandidateSetting& candidate) {
    double sum = 0;
    for (size_t k = 0; k < candidate.f1.size(); ++k) sum += k == left_out ? 0 : candidate.f1[k];
    return sum;
  };
  return std::ranges::max_element(candidates, {}, total)->setting;
}

}  // namespace

std::vector<PairScore> LabelledCase::score_pairs(GroupMethod method, const MethodParameters& setting) const {
  return is_whole_recording() ? score_recording(resampled, method, setting) : score_window(window, method, setting);
}

bool LabelledCase::is_true_pair(const PairScore& pair) const {
  return std::ranges::any_of(true_groups, [&](const auto& group) {
    return std::ranges::binary_search(group, pair.first) && std::ranges::binary_search(group, pair.second);
  });
}

SceneCases recording_cases(const Tracks& tracks) { return {{{}, grouping::resample(tracks), labelled_groups(tracks)}}; }

SceneCases window_cases(const Tracks& tracks, std::span<const double> look_backs) {
  const IdGroups truth = labelled_groups(tracks);
  SceneCases cases;
  for (size_t frame = 0; frame < tracks.frames.size(); frame += 3) {
    if (tracks.frames[frame].sightings.empty()) continue;
    LabelledCase labelled_case = {
        grouping::crowd_window_at(tracks, frame, look_backs[cases.size() % look_backs.size()]),
        {},
        groups_in_view(truth, tracks.frames[frame])};
    for (auto& group : labelled_case.true_groups) {
      for (int64_t& member : group) {
        member =
            std::ranges::find(labelled_case.window, member, &grouping::RecentTrack::id) - labelled_case.window.begin();
      }
    }
    cases.push_back(std::move(labelled_case));
  }
  return cases;
}

CaseAccuracy evaluate_setting(const SceneCases& cases, GroupMethod method, const MethodParameters& setting) {
  return accuracy_of(cases, score_cases(cases, method, setting), setting.linkage);
}

std::vector<MethodParameters> fit_settings(GroupMethod method, std::span<const SceneCases> training_scenes,
                                           std::span<const SceneCases> scenes) {
  std::vector<LabelledFeatures> examples;
  std::vector<CandidateSetting> candidates;
  if (method == GroupMethod::kAuto) {
    for (const SceneCases& training_scene : training_scenes) examples.push_back(examples_of(training_scene));
  } else {
    candidates = search_grid(method, {}, scenes);
  }
  std::vector<MethodParameters> settings;
  for (size_t left_out = 0; left_out <= scenes.size(); ++left_out) {
    std::vector<const LabelledFeatures*> sets;
    for (size_t k = 0; k < examples.size(); ++k) {
      if (k != left_out) sets.push_back(&examples[k]);
    }
    if (!sets.empty()) candidates = search_grid(method, fit_logistic(sets, kRidge), scenes);
    settings.push_back(best_without(candidates, left_out));
  }
  return settings;
}

}  // namespace crowdcheck::fit
