// Finds what lies in the grid round a person: their neighbours, and the outlines of obstacles (Bisagno, equations 1.11
// to 1.15).
#pragma once

#include <array>
#include <span>
#include <vector>

#include "models/learned/agent_state.h"
#include "models/learned/architecture.h"
#include "simulator/geometry/walls.h"

namespace crowdcheck::learned {

// The grid has cells of a metre, is centred on the person and turns with them.
inline constexpr int kGridSide = 4;
inline constexpr int kGridCells = kGridSide * kGridSide;

// A neighbour adds two things to their cell. The message is a linear function of their hidden state. The geometry is
// the constant 1, their position within the cell, their relative velocity, and a vector toward them that fades with
// distance.
inline constexpr int kMessageChannels = 4;
inline constexpr int kGeometryChannels = 7;
inline constexpr int kSocialChannels = kMessageChannels + kGeometryChannels;

struct PooledNeighbour {
  int self = 0;
  int other = 0;
  int cell = 0;
  std::array<float, kGeometryChannels> geometry = {};
};

struct ObstacleGeometry {
  explicit ObstacleGeometry(const Scene& scene)
      : walls(scene.walls, scene.obstacles), semi_obstacles({}, scene.semi_obstacles) {}

  Walls walls;
  Walls semi_obstacles;
};

class LocalGrid {
 public:
  LocalGrid(const Architecture& architecture, const ObstacleGeometry& surroundings)
      : architecture_(architecture), surroundings_(&surroundings) {}

  // Returns the pooled neighbours of each present person of `who`, which holds ascending indices into `agents`. The
  // order depends only on the people who are present. Nobody is seen through a wall. The result is valid until the next
  // call.
  std::span<const PooledNeighbour> neighbours(std::span<const AgentState> agents, std::span<const int> who);

  // Returns the metres of obstacle outline in each cell. Under ObstacleEncoding::kDistance, each metre is weighted by
  // its distance.
  [[nodiscard]] std::array<float, kGridCells> obstacles(const AgentState& agent) const;

 private:
  struct NeighbourCandidate {
    int other = 0;
    double now = 0;  // This and the next are squared distances, a pace apart.
    double before = 0;
  };

  void pool_candidates(std::span<const AgentState> agents, int self);
  [[nodiscard]] bool stays_among_nearest(const NeighbourCandidate& one) const;

  Architecture architecture_;
  const ObstacleGeometry* surroundings_;
  std::vector<std::pair<double, int>> by_x_;
  std::vector<NeighbourCandidate> candidates_;
  std::vector<PooledNeighbour> neighbours_;
};

}  // namespace crowdcheck::learned
