#include "logic/monitor/truth_buffer.h"

#include <bit>
#include <stdexcept>

namespace crowdcheck::logic {

void TruthBuffer::reset(StateRange range, size_t instances) {
  instances_ = instances;
  rows_ = instances == 0 ? 0 : std::bit_floor(cells_.size() / instances);
  open_ = range;
  begin_ = end_ = range.first;
}

void TruthBuffer::extend(int64_t index, size_t& spare_bytes) {
  const auto needed = static_cast<size_t>(index - begin_) + 1;
  if (needed > rows_) grow(std::bit_ceil(needed), spare_bytes);
  for (; end_ <= index; ++end_) std::fill_n(&cells_[slot(end_)], instances_, LaneTruth{});
}

void TruthBuffer::grow(size_t rows, size_t& spare_bytes) {
  const size_t available = spare_bytes / sizeof(LaneTruth) + cells_.size();
  if (rows > available / instances_) throw std::length_error("a monitor has run out of memory");
  std::vector<LaneTruth> larger(rows * instances_);
  for (int64_t index = begin_; index < end_; ++index) {
    std::copy_n(&cells_[slot(index)], instances_, &larger[(static_cast<size_t>(index) & (rows - 1)) * instances_]);
  }
  spare_bytes = (available - larger.size()) * sizeof(LaneTruth);
  cells_ = std::move(larger);
  rows_ = rows;
}

}  // namespace crowdcheck::logic
