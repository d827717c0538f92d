// All that the examples of a scene teach about its place: the exits, and a velocity field for each.
#pragma once

#include <list>
#include <mutex>

#include "models/field/gates.h"
#include "models/field/velocity_field.h"

namespace crowdcheck {

constexpr size_t kMostGoalFields = 128;  // Besides the exits'. People with further goals keep to their routes.

// In the scene's own coordinates. Threads may share it.
class LearnedPlace {
 public:
  // The scene must have examples. Nothing is learned again for one of the last few places asked for, whoever is in it.
  static std::shared_ptr<const LearnedPlace> of(const Scene& scene);

  explicit LearnedPlace(const Scene& scene);

  // Empty if nobody in the examples goes anywhere.
  [[nodiscard]] std::span<const Gate> exits() const { return exits_; }

  // An exit's field is learned from the walks that use it, and that of any other region from those that come by it.
  // Null if there are none. It is learned when first asked for, and kept while there is room.
  [[nodiscard]] std::shared_ptr<const VelocityField> field_to(const Shape& region) const;

 private:
  [[nodiscard]] std::vector<ExampleWalk> walks_to(const Shape& region) const;

  SfmParameters::Field parameters_;
  std::vector<ExampleWalk> walks_;
  std::vector<Gate> exits_;
  std::shared_ptr<const Terrain> terrain_;
  mutable std::mutex mutex_;
  mutable std::list<std::pair<Shape, std::shared_ptr<const VelocityField>>> fields_;  // The last used first.
};

}  // namespace crowdcheck
