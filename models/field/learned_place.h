// Holds what is learned about a place from a scene's examples: the exits, and a velocity field for each.
#pragma once

#include <list>
#include <mutex>

#include "models/field/endpoint_regions.h"
#include "models/field/velocity_field.h"

namespace crowdcheck {

// The limit on fields besides those of the exits. People with further goals follow their ordinary routes.
constexpr size_t kMaxGoalFields = 128;

// A place is in the scene's own coordinates, and threads may share it.
class LearnedPlace {
 public:
  // Returns the place of a scene, which must have examples. The last few places are cached, whichever people are in
  // them.
  static std::shared_ptr<const LearnedPlace> cached_for(const Scene& scene);

  explicit LearnedPlace(const Scene& scene);

  // There are none if nobody in the examples goes anywhere.
  [[nodiscard]] std::span<const EndpointRegion> exits() const { return exits_; }

  // Returns the field to a region. An exit's field is learned from the walks that use it, and that of any other region
  // from the walks that pass by it. It is null if there are no such walks. A field is learned when it is first asked
  // for, and cached while there is room.
  [[nodiscard]] std::shared_ptr<const VelocityField> field_to(const Shape& region) const;

 private:
  [[nodiscard]] std::vector<ExampleWalk> walks_to(const Shape& region) const;

  ModelParameters::FieldParameters parameters_;
  std::vector<ExampleWalk> walks_;
  std::vector<EndpointRegion> exits_;
  std::shared_ptr<const CostGrid> grid_;
  mutable std::mutex mutex_;
  // The most recently used is first.
  mutable std::list<std::pair<Shape, std::shared_ptr<const VelocityField>>> fields_;
};

}  // namespace crowdcheck
