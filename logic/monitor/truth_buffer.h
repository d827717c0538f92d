// Stores what is known of one gate's output, for each instance, at the states that can still change or be read.
#pragma once

#include <algorithm>
#include <vector>

#include "logic/state_range.h"
#include "logic/truth.h"

namespace crowdcheck::logic {

// A ring buffer with one row for each index. It grows only when a value is merged beyond its end.
class TruthBuffer {
 public:
  // Discards all values, but keeps the allocated memory.
  void reset(StateRange range, size_t instances);

  // From here on, indices before `first_open` do not change, and those before `first_kept` are not read.
  void advance(int64_t first_open, int64_t first_kept) {
    open_.first = std::max(open_.first, first_open);
    begin_ = std::max(begin_, first_kept);
    end_ = std::max(end_, begin_);
  }

  // The indices that can still change.
  [[nodiscard]] StateRange open_range() const { return open_; }

  [[nodiscard]] LaneTruth at(int64_t index, size_t instance) const {
    return index >= begin_ && index < end_ ? cells_[slot(index) + instance] : LaneTruth{};
  }

  // Adds the bits of `value` to a cell, and returns whether any of them was new. Growth is subtracted from
  // `spare_bytes`; throws std::length_error if they run out.
  bool merge(int64_t index, size_t instance, LaneTruth value, size_t& spare_bytes) {
    if (value.bits == 0 || !open_.contains(index)) return false;
    if (index >= end_) extend(index, spare_bytes);
    LaneTruth& cell = cells_[slot(index) + instance];
    if ((value.bits & ~cell.bits) == 0) return false;
    cell.bits |= value.bits;
    return true;
  }

 private:
  [[nodiscard]] size_t slot(int64_t index) const { return (static_cast<size_t>(index) & (rows_ - 1)) * instances_; }
  void extend(int64_t index, size_t& spare_bytes);
  void grow(size_t rows, size_t& spare_bytes);

  std::vector<LaneTruth> cells_;
  size_t rows_ = 0;  // A power of two, or 0.
  size_t instances_ = 0;
  StateRange open_;
  int64_t begin_ = 0;
  int64_t end_ = 0;
};

}  // namespace crowdcheck::logic
