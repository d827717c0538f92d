// Infers which of a scene's destinations each observed person is heading for (Rudenko et al. 2018, equation 3).
//
// A destination's probability is proportional to its weight times exp(beta * progress), where the progress is how far
// its cost-to-go has fallen along the end of the track. A share of people go to none of the destinations, but walk on
// in some direction; their likelihood is the mean of the same expression over all directions. Companions share the mean
// of their probabilities.
#pragma once

#include <span>
#include <vector>

#include "models/prediction/goals/goal_maps.h"

namespace crowdcheck {

// Returns whether a person is observed, and the scene gives them neither a goal nor a direction.
bool has_unknown_goal(const Person& person);

// The inferred destinations of a site's people. The object is immutable, and the site must outlive it. Each list of
// probabilities has an entry for each destination, and a last one for going to none of them.
class GoalInference {
 public:
  GoalInference(const PreparedSite& site, Warnings& warnings);

  // Returns the number of destinations, or 0 if nobody's goal is unknown.
  [[nodiscard]] size_t destination_count() const { return maps_->size(); }
  [[nodiscard]] const CostToGo& map(size_t destination) const { return (*maps_)[destination]; }

  // `person` is an index into Scene::people. The list is empty unless their goal is unknown and there are destinations.
  [[nodiscard]] std::span<const double> probabilities(size_t person) const { return probabilities_[person]; }

  // Returns the probabilities for someone who sets out afresh at this velocity. They do not choose a destination that
  // they are in. Nor do they walk on toward a wall close ahead, unless there is no other choice.
  [[nodiscard]] std::vector<double> probabilities_from_velocity(Vec2 at, Vec2 velocity) const;

 private:
  [[nodiscard]] std::vector<double> infer_from_history(const Person& person) const;
  [[nodiscard]] std::vector<double> posterior(std::vector<double> progress, double max_progress, double unknown) const;
  void average_within_groups();

  const PreparedSite* site_;
  std::shared_ptr<const GoalMaps> maps_;
  std::vector<std::vector<double>> probabilities_;
};

}  // namespace crowdcheck
