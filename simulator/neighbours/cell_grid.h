// The cell grid of one run, for crowds that are too large, or too different from run to run, for a neighbour list that
// the lanes share. Rows are as high as the forces reach, and each is sorted from left to right. So whoever is near a
// range of one row lies in one range of that row and one of each row beside it. A person's place is their index in this
// order. Empty cells take no memory.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "simulator/crowd_state.h"

namespace crowdcheck {

// Consecutive places of a grid, from `first` up to but not including `end`.
struct PlaceRange {
  uint32_t first = 0;
  uint32_t end = 0;
};

class CellGrid {
 public:
  struct GridPerson {
    float x = 0;
    float y = 0;
    uint32_t rank = 0;  // The index in CrowdState::active.
  };

  struct KeyedPerson : GridPerson {
    uint32_t cell = 0;  // The row is in the high 16 bits, and the column in the low 16.
  };
  using SortBuffers = std::array<std::vector<KeyedPerson>, 2>;

  // Takes the people in the order of their slots. The result depends on nothing else.
  void sort(std::span<const GridPerson> people, SortBuffers& scratch, float reach);

  // These are indexed by place. It is safe to read kLanes more past the end of the coordinates.
  [[nodiscard]] size_t size() const { return ranks_.size(); }
  [[nodiscard]] std::span<const uint32_t> ranks() const { return ranks_; }
  [[nodiscard]] const float* x() const { return x_.data(); }
  [[nodiscard]] const float* y() const { return y_.data(); }
  [[nodiscard]] float reach() const { return reach_; }

  // Up to kLanes people of one row, and everyone who may be within reach of any of them.
  struct GridBlock {
    PlaceRange members;
    std::array<PlaceRange, 3> candidates;
  };
  [[nodiscard]] std::span<const GridBlock> blocks() const { return blocks_; }

  // Calls visit(place) for at least everyone within `radius` of a point, the closest rows first. `visit` may shrink
  // the radius, which ends a search for the closest of some kind as soon as it can.
  template <typename Visit>
  void search(float x, float y, const float& radius, Visit visit) const {
    const auto own = static_cast<int>(row_of(y));
    const int rows = static_cast<int>(row_starts_.size()) - 1;
    for (int away = 0; away < rows && static_cast<float>(away - 1) <= radius * rows_per_metre_; ++away) {
      if (own + away < rows) search_row(own + away, x, radius, visit);
      if (away > 0 && own >= away) search_row(own - away, x, radius, visit);
    }
  }

 private:
  template <typename Visit>
  void search_row(int row, float x, const float& radius, Visit& visit) const {
    const auto first = columns_.begin() + row_starts_[static_cast<size_t>(row)];
    const auto end = columns_.begin() + row_starts_[static_cast<size_t>(row) + 1];
    const auto own = static_cast<float>(column_of(x));
    const auto within = [&](auto place) {
      return std::abs(static_cast<float>(*place) - own) - 1 <= radius * columns_per_metre_;
    };
    auto right = std::lower_bound(first, end, column_of(x));
    for (auto left = right;;) {
      const bool more_right = right != end && within(right);
      const bool more_left = left != first && within(left - 1);
      if (more_right) visit(static_cast<size_t>(right++ - columns_.begin()));
      if (more_left) visit(static_cast<size_t>(--left - columns_.begin()));
      if (!more_right && !more_left) return;
    }
  }

  [[nodiscard]] uint16_t row_of(float y) const { return static_cast<uint16_t>((y - low_y_) * rows_per_metre_); }
  [[nodiscard]] uint16_t column_of(float x) const { return static_cast<uint16_t>((x - low_x_) * columns_per_metre_); }
  void make_blocks();

  float reach_ = 0;
  float low_x_ = 0;
  float low_y_ = 0;
  float columns_per_metre_ = 1;
  float rows_per_metre_ = 1;
  std::vector<float> x_;
  std::vector<float> y_;
  std::vector<uint32_t> ranks_;
  std::vector<uint16_t> columns_;
  std::vector<uint32_t> row_starts_ = {0};
  std::vector<uint32_t> column_starts_;
  std::vector<GridBlock> blocks_;
};

}  // namespace crowdcheck
