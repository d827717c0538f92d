#include "models/prediction/footfall.h"

#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

// Convolves the cells along the axis (x, y). The kernel is separable, so one pass along each axis applies it.
Footfall::Cells spread_along(const Footfall::Cells& cells, int64_t x, int64_t y) {
  constexpr auto kTaps = static_cast<int64_t>(4 * Footfall::kReach / Footfall::kCell);
  Footfall::Cells spread;
  for (int64_t tap = -kTaps; tap <= kTaps; ++tap) {
    const double offset = static_cast<double>(tap) * Footfall::kCell / Footfall::kReach;
    const double weight = std::exp(-offset * offset) * std::numbers::inv_sqrtpi / Footfall::kReach;
    for (const auto& [cell, value] : cells) spread[{cell.first + tap * x, cell.second + tap * y}] += weight * value;
  }
  return spread;
}

}  // namespace

void Footfall::add(std::span<const Vec2> positions) {
  for (const Vec2 at : positions) ++counts_[{std::llround(at.x / kCell), std::llround(at.y / kCell)}];
  total_ += static_cast<double>(positions.size());
}

void Footfall::add(const Footfall& other) {
  for (const auto& [cell, count] : other.counts_) counts_[cell] += count;
  total_ += other.total_;
}

Footfall::Cells Footfall::density() const { return spread_along(spread_along(counts_, 1, 0), 0, 1); }

double Footfall::distance_to(const Footfall& other) const {
  Footfall difference;
  for (const auto& [cell, count] : counts_) difference.counts_[cell] += count / total_;
  for (const auto& [cell, count] : other.counts_) difference.counts_[cell] -= count / other.total_;
  double sum = 0;
  for (const auto& [cell, value] : difference.density()) sum += std::fabs(value);
  return sum * kCell * kCell / 2;
}

}  // namespace crowdcheck
