#include "models/prediction/scoring/density_map.h"

#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

// Convolves the cells along the axis (x, y). The kernel is separable, so one pass along each axis applies it.
DensityMap::CellValues convolve_along(const DensityMap::CellValues& cells, int64_t x, int64_t y) {
  constexpr auto kTaps = static_cast<int64_t>(4 * DensityMap::kKernelMetres / DensityMap::kCellMetres);
  DensityMap::CellValues spread;
  for (int64_t tap = -kTaps; tap <= kTaps; ++tap) {
    const double offset = static_cast<double>(tap) * DensityMap::kCellMetres / DensityMap::kKernelMetres;
    const double weight = std::exp(-offset * offset) * std::numbers::inv_sqrtpi / DensityMap::kKernelMetres;
    for (const auto& [cell, value] : cells) spread[{cell.first + tap * x, cell.second + tap * y}] += weight * value;
  }
  return spread;
}

}  // namespace

void DensityMap::add(std::span<const Vec2> positions) {
  for (const Vec2 at : positions) ++counts_[{std::llround(at.x / kCellMetres), std::llround(at.y / kCellMetres)}];
  total_ += static_cast<double>(positions.size());
}

void DensityMap::add(const DensityMap& other) {
  for (const auto& [cell, count] : other.counts_) counts_[cell] += count;
  total_ += other.total_;
}

DensityMap::CellValues DensityMap::density() const { return convolve_along(convolve_along(counts_, 1, 0), 0, 1); }

double DensityMap::distance_to(const DensityMap& other) const {
  DensityMap difference;
  for (const auto& [cell, count] : counts_) difference.counts_[cell] += count / total_;
  for (const auto& [cell, count] : other.counts_) difference.counts_[cell] -= count / other.total_;
  double sum = 0;
  for (const auto& [cell, value] : difference.density()) sum += std::fabs(value);
  return sum * kCellMetres * kCellMetres / 2;
}

}  // namespace crowdcheck
