#include "bench/fit/trials.h"

#include <algorithm>

#include "bench/fit/logistic.h"
#include "models/inference/groups/classifier.h"

namespace crowdcheck::fit {
namespace {

using grouping::LinkRule;
using grouping::Setting;
using Answers = std::vector<std::vector<PairScore>>;

constexpr double kRidge = 0.003;

Answers answers_to(const Trial& trial, GroupMethod method, const Setting& setting) {
  Answers answers;
  for (const Question& question : trial) answers.push_back(question.answer(method, setting));
  return answers;
}

Outcome mark(const Trial& trial, const Answers& answers, LinkRule rule) {
  double correct = 0;
  double found = 0;
  double truth = 0;
  double mitre = 0;
  for (size_t k = 0; k < trial.size(); ++k) {
    const size_t people = trial[k].people();
    const GroupScore score = score_groups({link_pairs(answers[k], people, rule), {}}, trial[k].truth, people);
    correct += score.correct_pairs;
    found += score.found_pairs;
    truth += score.true_pairs;
    mitre += score.mitre.f1 / trial.size();
  }
  return {{found > 0 ? correct / found : 1, correct / truth, 2 * correct / (found + truth)}, mitre};
}

Examples examples_of(const Trial& trial) {
  Examples examples;
  for (const Question& question : trial) {
    const grouping::Evidence evidence =
        question.is_whole() ? grouping::recording_evidence(question.paths) : grouping::moment_evidence(question.window);
    examples.features.insert(examples.features.end(), evidence.features.begin(), evidence.features.end());
    for (const PairScore& pair : evidence.pairs) examples.labels.push_back(question.together(pair) ? 1 : 0);
  }
  return examples;
}

std::vector<double> limit_grid(GroupMethod method) {
  if (method == GroupMethod::kKMeans) return {0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8};
  if (method == GroupMethod::kSocialForce) return {0.8, 1, 1.25, 1.5, 2};
  return {0};
}

std::vector<LinkRule> rule_grid(GroupMethod method, bool whole) {
  if (!whole && method == GroupMethod::kKMeans) return {LinkRule{}};
  if (!whole && method == GroupMethod::kCoherent) return {{grouping::kCoherentLink, 0}};
  std::vector<LinkRule> rules;
  if (method == GroupMethod::kAuto) {
    for (const double link : {0.3, 0.4, 0.5, 0.6, 0.7}) {
      for (const double support : {0.2, 0.3, 0.4}) rules.push_back({link, support});
    }
    return rules;
  }
  std::vector<double> links = {0.005, 0.01, 0.02, 0.03, 0.075};
  for (int k = 1; k < 20; ++k) links.push_back(k / 20.0);
  // Under social-force a single frame is enough for a link, so without support its links would join whole crowds over a
  // long recording.
  const double support_share = whole && method == GroupMethod::kSocialForce ? 0.5 : 0;
  for (const double link : links) rules.push_back({link, support_share * link});
  return rules;
}

struct Candidate {
  Setting setting;
  std::vector<double> f1;  // One for each scene.
};

std::vector<Candidate> try_grid(GroupMethod method, const std::vector<double>& weights, std::span<const Trial> trials) {
  std::vector<Candidate> candidates;
  for (const double limit : limit_grid(method)) {
    std::vector<Answers> answers;
    for (const Trial& trial : trials) answers.push_back(answers_to(trial, method, {limit, weights, {}}));
    for (const LinkRule rule : rule_grid(method, trials[0][0].is_whole())) {
      Candidate& candidate = candidates.emplace_back(Candidate{{limit, weights, rule}, {}});
      for (size_t k = 0; k < trials.size(); ++k) candidate.f1.push_back(mark(trials[k], answers[k], rule).pairwise.f1);
    }
  }
  return candidates;
}

Setting best_without(std::span<const Candidate> candidates, size_t left_out) {
  const auto total = [&](const Candidate& candidate) {
    double sum = 0;
    for (size_t k = 0; k < candidate.f1.size(); ++k) sum += k == left_out ? 0 : candidate.f1[k];
    return sum;
  };
  return std::ranges::max_element(candidates, {}, total)->setting;
}

}  // namespace

std::vector<PairScore> Question::answer(GroupMethod method, const Setting& setting) const {
  return is_whole() ? score_recording(paths, method, setting) : score_moment(window, method, setting);
}

bool Question::together(const PairScore& pair) const {
  return std::ranges::any_of(truth, [&](const auto& group) {
    return std::ranges::binary_search(group, pair.first) && std::ranges::binary_search(group, pair.second);
  });
}

Trial whole_trial(const Tracks& tracks) { return {{{}, grouping::resample(tracks), labelled_groups(tracks)}}; }

Trial moment_trial(const Tracks& tracks, std::span<const double> look_backs) {
  const IdGroups truth = labelled_groups(tracks);
  Trial trial;
  for (size_t frame = 0; frame < tracks.frames.size(); frame += 3) {
    if (tracks.frames[frame].sightings.empty()) continue;
    Question question = {grouping::window_at(tracks, frame, look_backs[trial.size() % look_backs.size()]),
                         {},
                         groups_in_view(truth, tracks.frames[frame])};
    for (auto& group : question.truth) {
      for (int64_t& member : group) {
        member = std::ranges::find(question.window, member, &grouping::Trail::id) - question.window.begin();
      }
    }
    trial.push_back(std::move(question));
  }
  return trial;
}

Outcome run_trial(const Trial& trial, GroupMethod method, const Setting& setting) {
  return mark(trial, answers_to(trial, method, setting), setting.rule);
}

std::vector<Setting> fit_settings(GroupMethod method, std::span<const Trial> lessons, std::span<const Trial> trials) {
  std::vector<Examples> examples;
  std::vector<Candidate> candidates;
  if (method == GroupMethod::kAuto) {
    for (const Trial& lesson : lessons) examples.push_back(examples_of(lesson));
  } else {
    candidates = try_grid(method, {}, trials);
  }
  std::vector<Setting> settings;
  for (size_t left_out = 0; left_out <= trials.size(); ++left_out) {
    std::vector<const Examples*> sets;
    for (size_t k = 0; k < examples.size(); ++k) {
      if (k != left_out) sets.push_back(&examples[k]);
    }
    if (!sets.empty()) candidates = try_grid(method, fit_logistic(sets, kRidge), trials);
    settings.push_back(best_without(candidates, left_out));
  }
  return settings;
}

}  // namespace crowdcheck::fit
