#include "simulator/neighbours/cell_grid.h"

#include <cmath>
#include <numeric>

namespace crowdcheck {
namespace {

constexpr float kColumnsPerReach = 4;
constexpr uint32_t kSearchStride = 32;

// Cells grow beyond the reach only for a crowd so spread out that sorting would be spent on empty ones.
float cells_per_metre(float wanted, float extent, size_t people) {
  const auto most = static_cast<float>(std::min<size_t>(4 * people + 256, 65000));
  return std::min(wanted, most / std::max(extent, 1.0F));
}

// A stable counting sort by 16 bits of the cell. It leaves in `starts` where each key begins, and the end.
template <unsigned kShift>
void counting_sort(const std::vector<CellGrid::KeyedPerson>& from, std::vector<CellGrid::KeyedPerson>& to, size_t keys,
                   std::vector<uint32_t>& starts) {
  starts.assign(keys + 2, 0);
  for (const CellGrid::KeyedPerson& entry : from) ++starts[((entry.cell >> kShift) & 0xFFFFU) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  to.resize(from.size());
  for (const CellGrid::KeyedPerson& entry : from) to[starts[((entry.cell >> kShift) & 0xFFFFU) + 1]++] = entry;
  starts.pop_back();
}

// The first place of a range whose column is at least `column`. It is near the start, so this takes strides and then
// bisects without branching. Single steps would be mispredicted at every call.
uint32_t first_place_from_column(const std::vector<uint16_t>& columns, PlaceRange within, int column) {
  const auto is_before = [&](uint32_t place) {
    return static_cast<uint32_t>(place < within.end) & static_cast<uint32_t>(columns[place] < column);
  };
  uint32_t place = within.first;
  while (is_before(place + kSearchStride - 1) != 0) place += kSearchStride;
  for (uint32_t half = kSearchStride / 2; half > 0; half /= 2) place += half * is_before(place + half - 1);
  return place;
}

}  // namespace

void CellGrid::sort(std::span<const GridPerson> people, SortBuffers& scratch, float reach) {
  reach_ = reach;
  float high_x = low_x_ = people.empty() ? 0 : people.front().x;
  float high_y = low_y_ = people.empty() ? 0 : people.front().y;
  for (const GridPerson& entry : people) {
    low_x_ = std::min(low_x_, entry.x);
    low_y_ = std::min(low_y_, entry.y);
    high_x = std::max(high_x, entry.x);
    high_y = std::max(high_y, entry.y);
  }
  // Rows are a hundredth higher than the reach, and columns wider in proportion, which is more than rounding can take
  // away.
  columns_per_metre_ = cells_per_metre(0.99F * kColumnsPerReach / reach, high_x - low_x_, people.size());
  rows_per_metre_ = cells_per_metre(0.99F / reach, high_y - low_y_, people.size());
  std::vector<KeyedPerson>& sorted = scratch[0];
  sorted.resize(people.size());
  std::ranges::transform(people, sorted.begin(), [&](const GridPerson& entry) {
    return KeyedPerson{entry, uint32_t{row_of(entry.y)} << 16U | column_of(entry.x)};
  });
  counting_sort<0>(sorted, scratch[1], size_t{column_of(high_x)} + 1, column_starts_);
  counting_sort<16>(scratch[1], sorted, size_t{row_of(high_y)} + 1, row_starts_);

  x_.resize(people.size() + kLanes);
  y_.resize(people.size() + kLanes);
  ranks_.resize(people.size());
  columns_.resize(people.size() + kSearchStride);
  for (size_t place = 0; place < people.size(); ++place) {
    x_[place] = sorted[place].x;
    y_[place] = sorted[place].y;
    ranks_[place] = sorted[place].rank;
    columns_[place] = static_cast<uint16_t>(sorted[place].cell);
  }
  make_blocks();
}

// The blocks of a row go from left to right, so their ranges in the three rows are found in one pass along those rows.
void CellGrid::make_blocks() {
  const auto spare = static_cast<int>(std::ceil(reach_ * columns_per_metre_));
  blocks_.clear();
  for (size_t row = 0; row + 1 < row_starts_.size(); ++row) {
    const uint32_t begin = row_starts_[row];
    const uint32_t end = row_starts_[row + 1];
    const std::array<uint32_t, 4> bounds = {row_starts_[row > 0 ? row - 1 : 0], begin, end,
                                            row_starts_[std::min(row + 2, row_starts_.size() - 1)]};
    GridBlock block = {{}, {{{bounds[0], bounds[0]}, {bounds[1], bounds[1]}, {bounds[2], bounds[2]}}}};
    for (uint32_t first = begin; first < end; first = block.members.end) {
      block.members = {first, std::min<uint32_t>(first + kLanes, end)};
      const int left = columns_[first] - spare;
      const int right = columns_[block.members.end - 1] + spare;
      for (size_t k = 0; k < block.candidates.size(); ++k) {
        PlaceRange& near = block.candidates[k];
        near.end = first_place_from_column(columns_, {near.end, bounds[k + 1]}, right + 1);
        near.first = first_place_from_column(columns_, {near.first, near.end}, left);
      }
      blocks_.push_back(block);
    }
  }
}

}  // namespace crowdcheck
