// A velocity field: which way and how fast people go at each position on their way to one exit (Bisagno's thesis,
// section 2.2).
//
// Each step of a walk is spread over the nodes round it. The heading is that of
//
//     trust * (sum over the walks of their weight here * their direction) + the direction of least effort
//
// where a walk that passes right through weighs 1. So least effort alone fills the places where nobody went.
#pragma once

#include <optional>
#include <span>

#include "models/field/example_walks.h"
#include "models/prediction/goals/cost_to_go.h"
#include "simulator/scene/model_parameters.h"

namespace crowdcheck {

// Returns the grid round the walks. Its obstacle mask closes the nodes next to walls, and its social mask raises the
// cost where nobody walked.
std::shared_ptr<const CostGrid> masked_cost_grid(const Walls& walls, std::span<const ExampleWalk> walks,
                                                 const ModelParameters::FieldParameters& parameters);

// A field is immutable, so threads may share it.
class VelocityField {
 public:
  VelocityField(std::shared_ptr<const CostGrid> grid, Shape exit, std::span<const ExampleWalk> walks,
                const ModelParameters::FieldParameters& parameters);

  struct LocalFlow {
    Vec2 heading;             // A unit vector.
    double speed_factor = 1;  // The factor on a person's preferred speed.
    double walks = 0;         // Roughly how many walks passed here.
  };

  // Returns nothing off the grid, at the exit, and where the grid has no route to the exit.
  [[nodiscard]] std::optional<LocalFlow> at(Vec2 point) const;

  [[nodiscard]] const CostGrid& grid() const { return *grid_; }

  // Returns the distance to the exit in metres, of which those where nobody walked count for more. It is infinite if
  // the grid has no route.
  [[nodiscard]] double effort(Vec2 point) const { return effort_.value(point); }

 private:
  struct FieldNode {
    Vec2 direction_sum;         // The first term of the formula above.
    double relative_speed = 0;  // The speed as a share of a walker's mean speed, minus 1.
    double walks = 0;
  };

  void learn(std::span<const ExampleWalk> walks, const ModelParameters::FieldParameters& parameters);
  void smooth();
  void drop_directions_into_walls();

  std::shared_ptr<const CostGrid> grid_;
  CostToGo effort_;
  std::vector<FieldNode> nodes_;
};

}  // namespace crowdcheck
