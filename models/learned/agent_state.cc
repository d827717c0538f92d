#include "models/learned/agent_state.h"

#include <algorithm>

namespace crowdcheck::learned {

void AgentState::add_pace(Vec2 pace) {
  std::shift_right(paces.begin(), paces.end(), 1);
  paces[0] = pace;
  pace_count = std::min(pace_count + 1, kMaxPaces);
}

AgentState AgentState::earlier(int ago) const {
  AgentState before = *this;
  for (const Vec2 pace : std::span(paces).first(static_cast<size_t>(ago))) before.at -= kPaceSeconds * pace;
  std::shift_left(before.paces.begin(), before.paces.end(), ago);
  before.pace_count = std::max(pace_count - ago, 0);
  return before;
}

void AgentState::update_frame(bool mirrored) {
  constexpr double kDecay = 0.5;
  constexpr double kPreferredVelocityWeight = 0.2;  // It matters only to someone who has yet to set off.
  Vec2 direction;
  for (size_t k = static_cast<size_t>(pace_count); k-- > 0;) direction = paces[k] + kDecay * direction;
  direction += kPreferredVelocityWeight * preferred_velocity;
  ahead = dot(direction, direction) > 1e-12 ? unit(direction) : Vec2{1, 0};
  left = mirrored ? -left_normal(ahead) : left_normal(ahead);
}

std::array<float, kOwnFeatures> own_features(const AgentState& agent, int ago) {
  // Changes of pace span a hundredfold from a smoothed track to a jittery one, so their size is compressed.
  constexpr double kSmallChange = 0.02;
  const auto index = static_cast<size_t>(ago);
  const bool has_change = ago + 1 < agent.pace_count;
  const Vec2 pace = agent.to_local(agent.paces[index]);
  const Vec2 change = has_change ? pace - agent.to_local(agent.paces[index + 1]) : Vec2{};
  const double root = std::sqrt(norm(change) + kSmallChange);
  const Vec2 preferred_velocity = agent.to_local(agent.preferred_velocity);
  return to_float_array<kOwnFeatures>({pace.x, pace.y, 2 * change.x / root, 2 * change.y / root, 2 * root,
                                       has_change ? 0.0 : 1.0, preferred_velocity.x, preferred_velocity.y});
}

}  // namespace crowdcheck::learned
