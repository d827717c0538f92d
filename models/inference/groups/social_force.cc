// The social-force method of Sochman and Hogg. Strangers repel each other and companions do not, so two clusters are
// merged when that makes the force laws predict the next step better. The gain is the confidence of the links that the
// merge creates.
#include <algorithm>
#include <map>
#include <set>

#include "models/inference/groups/methods.h"
#include "models/inference/groups/nearest_neighbours.h"
#include "simulator/forces/plain_forces.h"
#include "simulator/laws/table.h"

namespace crowdcheck::grouping {
namespace {

constexpr size_t kConfidenceSteps = 5;  // The paper's w.
// The simulator's defaults are the paper's table 1.
const ModelParameters kPaperLaws;
const LawInputs kPaperRepulsion = {kPaperLaws.values_of(moussaid_law())};

using Confidences = std::map<std::pair<size_t, size_t>, double>;

// So that the law acts in overtaking too, the paper's appendix widens an acute angle between the velocities by a right
// angle. That alone would all but cancel the force between people abreast, so the stronger of the two is taken.
Vec2 stranger_repulsion(const Agent& self, Agent other) {
  const Vec2 plain = moussaid_law().acceleration(kPaperRepulsion, self, other);
  if (dot(self.velocity, other.velocity) <= 0) return plain;
  other.velocity = (cross(self.velocity, other.velocity) < 0 ? -1 : 1) * left_normal(other.velocity);
  const Vec2 widened = moussaid_law().acceleration(kPaperRepulsion, self, other);
  return dot(widened, widened) > dot(plain, plain) ? widened : plain;
}

// The paper's algorithm 1, for the moment `ago` steps back. `ago` must be at least 1, since it needs the step that
// follows.
class ErrorMinimiser {
 public:
  ErrorMinimiser(const CrowdWindow& window, size_t ago) : people_(window.size()), clusters_(window.size()) {
    for (size_t i = 0; i < window.size(); ++i) {
      if (window[i].steps <= ago) continue;
      const Vec2 velocity = window[i].velocity(ago);
      people_[i].agent = {window[i].positions[ago], velocity, unit(velocity)};
      // The desired velocity is taken to be the current one, so there is no force toward a goal.
      people_[i].acceleration = (window[i].velocity(ago - 1) - velocity) / kStepSeconds;
      people_[i].cluster = i;
      clusters_[i] = {i};
    }
    const NearestNeighbours nearby = find_nearest_neighbours(window, ago);
    for (size_t i = 0; i < window.size(); ++i) {
      if (window[i].steps <= ago) continue;
      ClusteredPerson& person = people_[i];
      person.repulsions.reserve(nearby[i].size());
      for (const size_t j : nearby[i]) {
        if (window[j].steps > ago)
          person.repulsions.emplace_back(j, stranger_repulsion(person.agent, people_[j].agent));
      }
      person.error = prediction_error(i, clusters_[i]);
      queue_.emplace(-person.error, i);
    }
  }

  void add_confidences(double theta_dist, Confidences& sums) {
    while (!queue_.empty()) {
      const size_t i = queue_.extract(queue_.begin()).value().second;
      const std::optional<size_t> j = strongest_repeller(i);
      if (j && norm(people_[i].agent.at - people_[*j].agent.at) < theta_dist) {
        try_merge(people_[i].cluster, people_[*j].cluster, sums);
      }
    }
  }

 private:
  struct ClusteredPerson {
    Agent agent;
    Vec2 acceleration;
    std::vector<std::pair<size_t, Vec2>> repulsions;  // The force from each neighbour, were they a stranger.
    size_t cluster = 0;
    double error = 0;
  };

  // The error of equation 5, if `members` were the cluster of person i.
  double prediction_error(size_t i, std::span<const size_t> members) {
    const ClusteredPerson& person = people_[i];
    Vec2 force;
    for (const auto& [j, repulsion] : person.repulsions) {
      if (std::ranges::find(members, j) == members.end()) force += repulsion;
    }
    companions_.clear();
    for (const size_t j : members) {
      if (j == i) continue;
      companions_.push_back(people_[j].agent.at);
      force += spacing_acceleration(kPaperLaws.group, person.agent, companions_.back());
    }
    if (!companions_.empty()) force += gaze_and_cohesion_acceleration(kPaperLaws.group, person.agent, companions_);
    return norm(force - person.acceleration);
  }

  // People who face each other would satisfy the gaze force, so they are no candidates (the appendix again).
  [[nodiscard]] std::optional<size_t> strongest_repeller(size_t i) const {
    std::optional<size_t> strongest;
    double most = 0;
    for (const auto& [j, repulsion] : people_[i].repulsions) {
      if (people_[j].cluster == people_[i].cluster) continue;
      if (dot(people_[i].agent.velocity, people_[j].agent.velocity) < 0 || norm(repulsion) <= most) continue;
      most = norm(repulsion);
      strongest = j;
    }
    return strongest;
  }

  void try_merge(size_t into, size_t from, Confidences& sums) {
    std::vector<size_t> members = clusters_[into];
    members.insert(members.end(), clusters_[from].begin(), clusters_[from].end());
    std::vector<double> errors;
    double gain = 0;  // The paper's delta.
    for (const size_t i : members) {
      errors.push_back(prediction_error(i, members));
      gain += people_[i].error - errors.back();
    }
    if (gain <= 0) return;
    const double confidence = gain / (clusters_[into].size() * clusters_[from].size());
    for (const size_t i : clusters_[into]) {
      for (const size_t j : clusters_[from]) sums[std::minmax(i, j)] += confidence;
    }
    for (size_t k = 0; k < members.size(); ++k) {
      ClusteredPerson& person = people_[members[k]];
      if (queue_.erase({-person.error, members[k]}) > 0) queue_.emplace(-errors[k], members[k]);
      person.error = errors[k];
      person.cluster = into;
    }
    clusters_[into] = std::move(members);
    clusters_[from].clear();
  }

  std::vector<ClusteredPerson> people_;
  std::vector<std::vector<size_t>> clusters_;
  std::set<std::pair<double, size_t>> queue_;  // The paper's S, by descending error.
  std::vector<Vec2> companions_;               // Storage that prediction_error() reuses.
};

}  // namespace

std::vector<PairScore> social_force_pairs(const CrowdWindow& window, double theta_dist) {
  Confidences sums;
  for (size_t ago = 1; ago <= kConfidenceSteps; ++ago) ErrorMinimiser(window, ago).add_confidences(theta_dist, sums);
  std::vector<PairScore> pairs;
  for (const auto& [pair, sum] : sums) {
    const double activity = sum / kConfidenceSteps;  // Equation 10.
    pairs.push_back(scored_pair(pair.first, pair.second, activity / (1 + activity)));
  }
  return pairs;
}

}  // namespace crowdcheck::grouping
