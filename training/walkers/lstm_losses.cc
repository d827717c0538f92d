#include "training/walkers/lstm_losses.h"

namespace crowdcheck::training {
namespace {

using learned::AgentState;

// Returns what `value` gives for each person of the clips, as rows of two numbers, and a weight for each row. The
// weight is 0 where `value` gives nothing.
template <typename Value>
std::pair<at::Tensor, at::Tensor> weighted_pairs(std::span<const Clip> clips, Value value) {
  std::vector<float> pairs;
  std::vector<float> weights;
  for (const Clip& clip : clips) {
    for (size_t person = 0; person < clip.people(); ++person) {
      const std::optional<Vec2> pair = value(clip, person);
      append_pair(pair.value_or(Vec2{}), pairs);
      weights.push_back(pair ? 1 / std::sqrt(static_cast<float>(clip.people())) : 0);
    }
  }
  return {rows_of(pairs, 2), at::tensor(weights)};
}

class WeightedMean {
 public:
  void add(const at::Tensor& values, const at::Tensor& weights) {
    sum_ = sum_ + values.dot(weights);
    weight_ += weights.sum().item<double>();
  }
  [[nodiscard]] at::Tensor value() const { return sum_ / std::max(weight_, 1.0); }

 private:
  at::Tensor sum_ = at::zeros({});
  double weight_ = 0;
};

// Rotates the rows' changes of pace from their local frames into the scene's.
at::Tensor to_scene_frame(const at::Tensor& changes, std::span<const Clip> rollouts, size_t step) {
  std::vector<float> axes;
  for (const Clip& rollout : rollouts) {
    for (const AgentState& agent : rollout.steps[step]) {
      append_pair(agent.ahead, axes);
      append_pair(agent.left, axes);
    }
  }
  return (changes.unsqueeze(2) * at::tensor(axes).view({-1, 2, 2})).sum(1);
}

// Replaces the next step by where these paces lead. Nobody enters or leaves.
void advance_rollouts(std::span<Clip> rollouts, size_t step, const at::Tensor& paces) {
  const auto values = paces.accessor<float, 2>();
  int64_t row = 0;
  for (Clip& rollout : rollouts) {
    for (AgentState& agent : rollout.steps[step + 1] = rollout.steps[step]) {
      const Vec2 pace = {values[row][0], values[row][1]};
      ++row;
      if (!agent.present()) continue;
      agent.add_pace(pace);
      agent.at += kPaceSeconds * pace;
      agent.update_frame(cross(agent.ahead, agent.left) < 0);
    }
  }
}

at::Tensor lengths_of(const at::Tensor& rows) { return (rows.square().sum(1) + 1e-6).sqrt(); }

}  // namespace

at::Tensor negative_log_likelihood(const LstmNet& net, std::span<const Clip> clips) {
  TorchLstmState state;
  WeightedMean loss;
  for (size_t step = 0; step + 1 < ClipSampler::kSteps; ++step) {
    const auto [changes, weights] = weighted_pairs(clips, [&](const Clip& clip, size_t person) {
      const AgentState& now = clip.steps[step][person];
      const AgentState& next = clip.steps[step + 1][person];
      return now.present() && next.present() ? std::optional(now.to_local(next.paces[0] - now.paces[0])) : std::nullopt;
    });
    loss.add(net.forward(clips, step, state).negative_log_density(changes), weights);
  }
  return loss.value();
}

at::Tensor rollout_energy_score(const LstmNet& net, std::span<const Clip> clips, RandomStream& random) {
  TorchLstmState state;
  for (size_t step = 0; step < Clip::kForecastStart; ++step) net.forward(clips, step, state);
  state = {state.hidden.repeat({2, 1}), state.cell.repeat({2, 1})};
  std::vector<Clip> rollouts(clips.begin(), clips.end());
  rollouts.insert(rollouts.end(), clips.begin(), clips.end());
  at::Tensor paces = weighted_pairs(rollouts, [](const Clip& rollout, size_t person) {
                       return std::optional(rollout.steps[Clip::kForecastStart][person].paces[0]);
                     }).first;
  at::Tensor walked = at::zeros_like(paces);
  WeightedMean loss;
  for (size_t step = Clip::kForecastStart; step + 1 < ClipSampler::kSteps; ++step) {
    paces = paces + to_scene_frame(net.forward(rollouts, step, state).draw(normal_draws({paces.size(0), 2}, random)),
                                   rollouts, step);
    advance_rollouts(rollouts, step, paces);
    walked = walked + kPaceSeconds * paces;
    const auto [truth, weights] = weighted_pairs(clips, [&](const Clip& clip, size_t person) {
      const AgentState& then = clip.steps[Clip::kForecastStart][person];
      const AgentState& later = clip.steps[step + 1][person];
      return then.present() && later.present() ? std::optional(later.at - then.at) : std::nullopt;
    });
    const std::vector<at::Tensor> two = walked.chunk(2);
    loss.add((lengths_of(two[0] - truth) + lengths_of(two[1] - truth) - lengths_of(two[0] - two[1])) / 2, weights);
  }
  return loss.value();
}

}  // namespace crowdcheck::training
