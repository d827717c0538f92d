#include "simulator/laws/potential_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace crowdcheck {
namespace {

using TableAxis = PotentialTable::TableAxis;

// This is the steepest slope that the parameters of the other laws allow.
constexpr float kMaxSlope = 1e6F;

double node_at(const TableAxis& axis, int node) { return axis.first + axis.spacing * node; }

// The two nodes on either side of a value.
struct InterpolationNodes {
  int first;
  double fraction;  // The weight of the second node.

  InterpolationNodes(const TableAxis& axis, double value) {
    const double place = std::fmin(std::fmax((value - axis.first) / axis.spacing, 0.0), axis.nodes - 1.0);
    first = std::min(static_cast<int>(place), axis.nodes - 2);
    fraction = place - first;
  }

  [[nodiscard]] double weight(int which) const { return which == 0 ? 1 - fraction : fraction; }
};

size_t planar_index(int layer, int row, int column) {
  constexpr int kSide = PotentialTable::kFloorAxis.nodes;
  const int node = (layer * kSide + row) * kSide + column;
  return 3 * static_cast<size_t>(node);
}

}  // namespace

PotentialTable::PotentialTable(std::string name, bool planar, const SlopeFunction& slopes)
    : name_(std::move(name)), planar_(planar) {
  if (planar) {
    values_.resize(planar_index(kShortfallAxis.nodes, 0, 0));
    for (int layer = 0; layer < kShortfallAxis.nodes; ++layer) fill_layer(layer, slopes);
  } else {
    fill_line(slopes);
  }
  if (!std::ranges::all_of(values_, [](float slope) { return std::abs(slope) <= kMaxSlope; })) {
    throw Error(fmt::format("{}: this potential is too steep to simulate, at over {:g} m/s^2", name_, kMaxSlope));
  }
}

void PotentialTable::fill_line(const SlopeFunction& slopes) {
  std::vector<PotentialCoordinates> places(kMinorAxis.nodes);
  for (int node = 0; node < kMinorAxis.nodes; ++node) {
    places[static_cast<size_t>(node)].minor = node_at(kMinorAxis, node);
  }
  values_.reserve(places.size());
  for (const PotentialCoordinates& slope : slopes(places)) values_.push_back(static_cast<float>(slope.minor));
}

void PotentialTable::fill_layer(int layer, const SlopeFunction& slopes) {
  // Nodes that are more than a cell from anywhere that someone can be are never read.
  constexpr double kCell = 1.5 * kFloorAxis.spacing;
  std::vector<PotentialCoordinates> places;
  std::vector<size_t> indices;
  for (int row = 0; row < kFloorAxis.nodes; ++row) {
    for (int column = 0; column < kFloorAxis.nodes; ++column) {
      const double distance = std::hypot(node_at(kFloorAxis, column), node_at(kFloorAxis, row));
      const double minor = distance - node_at(kShortfallAxis, layer);
      if (distance > kPotentialReach + kCell || minor < -kCell - kShortfallAxis.spacing) continue;
      places.push_back({minor, node_at(kFloorAxis, column), node_at(kFloorAxis, row)});
      indices.push_back(planar_index(layer, row, column));
    }
  }
  const std::vector<PotentialCoordinates> found = slopes(places);
  for (size_t k = 0; k < indices.size(); ++k) {
    values_[indices[k]] = static_cast<float>(found[k].minor);
    values_[indices[k] + 1] = static_cast<float>(found[k].along);
    values_[indices[k] + 2] = static_cast<float>(found[k].across);
  }
}

PotentialCoordinates PotentialTable::slopes(const PotentialCoordinates& place) const {
  if (!planar_) {
    const InterpolationNodes nodes(kMinorAxis, place.minor);
    const auto first = static_cast<size_t>(nodes.first);
    return {.minor = nodes.weight(0) * values_[first] + nodes.weight(1) * values_[first + 1]};
  }
  const InterpolationNodes layers(kShortfallAxis, std::hypot(place.along, place.across) - place.minor);
  const InterpolationNodes rows(kFloorAxis, place.across);
  const InterpolationNodes columns(kFloorAxis, place.along);
  PotentialCoordinates sum;
  for (int corner = 0; corner < 8; ++corner) {
    const int layer = corner / 4;
    const int row = corner / 2 % 2;
    const int column = corner % 2;
    const double weight = layers.weight(layer) * rows.weight(row) * columns.weight(column);
    const size_t index = planar_index(layers.first + layer, rows.first + row, columns.first + column);
    sum.minor += weight * values_[index];
    sum.along += weight * values_[index + 1];
    sum.across += weight * values_[index + 2];
  }
  return sum;
}

}  // namespace crowdcheck
