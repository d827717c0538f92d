#include "models/inference/groups/nearest_neighbours.h"

#include <algorithm>

namespace crowdcheck::grouping {
namespace {

// The plane is cut into strips as high as the search radius, each sorted by x, so that a person's neighbours lie in
// three contiguous ranges.
struct StripEntry {
  std::pair<double, double> key;  // Strip and x.
  double y;
  size_t index;
};

NearestNeighbours search_strips(std::vector<StripEntry> entries, size_t count, size_t most) {
  std::ranges::sort(entries, {}, &StripEntry::key);
  NearestNeighbours nearby(count);
  std::vector<std::pair<double, size_t>> found;
  for (const StripEntry& self : entries) {
    const auto [own_strip, x] = self.key;
    found.clear();
    for (const double strip : {own_strip - 1, own_strip, own_strip + 1}) {
      auto other =
          std::ranges::lower_bound(entries, std::pair(strip, x - kNeighbourRadiusMetres), {}, &StripEntry::key);
      for (; other != entries.end() && other->key.first == strip && other->key.second <= x + kNeighbourRadiusMetres;
           ++other) {
        const Vec2 offset = {other->key.second - x, other->y - self.y};
        const double squared = dot(offset, offset);
        if (squared <= kNeighbourRadiusMetres * kNeighbourRadiusMetres && other->index != self.index) {
          found.emplace_back(squared, other->index);
        }
      }
    }
    if (found.size() > most) {
      std::nth_element(found.begin(), found.begin() + most, found.end());
      found.resize(most);
    }
    std::sort(found.begin(), found.end());
    nearby[self.index].reserve(found.size());
    for (const auto& [squared, index] : found) nearby[self.index].push_back(index);
  }
  return nearby;
}

}  // namespace

NearestNeighbours find_nearest_neighbours(const CrowdWindow& window, size_t ago, size_t most) {
  std::vector<StripEntry> entries;
  for (size_t i = 0; i < window.size(); ++i) {
    const Vec2 at = window[i].positions[ago];
    if (window[i].steps >= ago) entries.push_back({{std::floor(at.y / kNeighbourRadiusMetres), at.x}, at.y, i});
  }
  return search_strips(std::move(entries), window.size(), most);
}

std::vector<std::pair<size_t, size_t>> neighbour_pairs(const NearestNeighbours& nearby) {
  std::vector<std::pair<size_t, size_t>> pairs;
  for (size_t i = 0; i < nearby.size(); ++i) {
    for (const size_t j : nearby[i]) {
      if (i < j || std::ranges::find(nearby[j], i) == nearby[j].end()) pairs.emplace_back(std::minmax(i, j));
    }
  }
  std::sort(pairs.begin(), pairs.end());
  return pairs;
}

}  // namespace crowdcheck::grouping
