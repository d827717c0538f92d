// The gradient of a potential as a table, so that a neural network costs the kernels a few look-ups whatever its size.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace crowdcheck {

// Where someone is relative to the person whose potential they feel. The same struct holds the potential's partial
// derivatives with respect to these coordinates.
struct PotentialCoordinates {
  double minor = 0;   // b, the semi-minor axis of the ellipse about that person's next stride.
  double along = 0;   // Metres ahead of that person.
  double across = 0;  // Metres to their left.
};

// A network says nothing sensible far from its data, so its force fades out over the last metres before this distance.
inline constexpr double kPotentialReach = 3;
inline constexpr double kPotentialFadeWidth = 0.5;

class PotentialTable {
 public:
  // Evenly spaced nodes. A look-up beyond the ends gets the end's value.
  struct TableAxis {
    double first;
    double spacing;
    int nodes;
  };

  // A potential of b alone is tabulated by b.
  static constexpr TableAxis kMinorAxis = {0, 0.01, 401};

  // A planar potential has two axes on the floor, and one for the distance minus b. That difference is from minus half
  // a stride to one stride, so its axis is short. It covers speeds up to 2 m/s.
  static constexpr TableAxis kFloorAxis = {-kPotentialReach, 0.1, 61};
  static constexpr TableAxis kShortfallAxis = {-0.4, 0.1, 13};

  using SlopeFunction = std::function<std::vector<PotentialCoordinates>(std::span<const PotentialCoordinates> places)>;

  // Throws Error, with the name, if a slope is too steep to simulate.
  PotentialTable(std::string name, bool planar, const SlopeFunction& slopes);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool planar() const { return planar_; }

  // The layout is [b], or for a planar potential [shortfall][across][along][minor, along, across].
  [[nodiscard]] std::span<const float> values() const { return values_; }

  // Interpolates linearly between the nodes.
  [[nodiscard]] PotentialCoordinates slopes(const PotentialCoordinates& place) const;

 private:
  void fill_line(const SlopeFunction& slopes);
  void fill_layer(int layer, const SlopeFunction& slopes);

  std::string name_;
  bool planar_;
  std::vector<float> values_;
};

}  // namespace crowdcheck
