// Which of a scene's destinations each observed person is making for (Rudenko et al. 2018, equation 3).
//
// A destination is as likely as its weight times exp(beta * progress), where the progress is how far its cost-to-go
// has fallen along the end of the track. A share of people go to none of them, but on in some direction; their
// likelihood is the mean of the same expression over all directions. Companions share the mean of their chances.
#pragma once

#include <span>
#include <vector>

#include "models/prediction/goal_maps.h"

namespace crowdcheck {

// Observed, and the scene does not say where to.
bool has_open_goal(const Person& person);

// Immutable. The site must outlive it. Chances come one for each destination, and then that of none of them.
class Goals {
 public:
  Goals(const Site& site, Warnings& warnings);

  // Zero if nobody has an open goal.
  [[nodiscard]] size_t count() const { return maps_->size(); }
  [[nodiscard]] const CostToGo& map(size_t destination) const { return (*maps_)[destination]; }

  // `person` counts Scene::people. Empty unless they have an open goal and there are destinations.
  [[nodiscard]] std::span<const double> chances(size_t person) const { return chances_[person]; }

  // For someone who sets out afresh at this velocity. They do not choose a destination that they are in, nor to go
  // on regardless with a wall close ahead, unless there is nothing else.
  [[nodiscard]] std::vector<double> chances_ahead(Vec2 at, Vec2 velocity) const;

 private:
  [[nodiscard]] std::vector<double> chances_of(const Person& person) const;
  [[nodiscard]] std::vector<double> weigh(std::vector<double> progress, double most_progress, double unknown) const;
  void share_in_groups();

  const Site* site_;
  std::shared_ptr<const GoalMaps> maps_;
  std::vector<std::vector<double>> chances_;
};

}  // namespace crowdcheck
