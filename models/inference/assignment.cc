#include "models/inference/assignment.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace crowdcheck {
namespace {

// Each row has a dummy column of its own after the real ones, which costs 0 and stands for being unassigned.
class HungarianMethod {
 public:
  HungarianMethod(const std::vector<std::vector<AssignmentOffer>>& offers, size_t columns)
      : offers_(offers), real_columns_(columns), columns_(columns + offers.size()), held_(offers.size()) {}

  // Extends an optimal assignment of the earlier rows to this row.
  void add_row(size_t row) {
    reach_from(row, 0);
    size_t end = settle_nearest();
    while (columns_[end].owner != kNoRow) {
      const Column& taken = columns_[end];
      reach_from(taken.owner, taken.distance - (held_[taken.owner].cost - taken.potential));
      end = settle_nearest();
    }
    finish_search(columns_[end].distance);
    hand_over(row, end);
  }

  [[nodiscard]] std::optional<size_t> column_of(size_t row) const {
    return held_[row].column < real_columns_ ? std::optional(held_[row].column) : std::nullopt;
  }

 private:
  static constexpr size_t kNoRow = std::numeric_limits<size_t>::max();
  static constexpr double kUnreached = std::numeric_limits<double>::infinity();

  struct Column {
    size_t owner = kNoRow;
    double potential = 0;
    // The rest belongs to the current search: the length of the shortest path so far, and its last edge.
    double distance = kUnreached;
    size_t bidder = kNoRow;
    double bid = 0;
    bool settled = false;
  };

  void reach_from(size_t row, double distance) {
    const auto relax = [&](const AssignmentOffer& offer) {
      Column& column = columns_[offer.column];
      const double through_row = distance + offer.cost - column.potential;
      if (column.settled || through_row >= column.distance) return;
      if (column.distance == kUnreached) frontier_.push_back(offer.column);
      column.distance = through_row;
      column.bidder = row;
      column.bid = offer.cost;
    };
    std::ranges::for_each(offers_[row], relax);
    relax({real_columns_ + row, 0});
  }

  // In a tie a free column comes first, since it ends the search.
  size_t settle_nearest() {
    const auto nearest = std::ranges::min_element(frontier_, {}, [&](size_t index) {
      return std::pair(columns_[index].distance, columns_[index].owner != kNoRow);
    });
    const size_t index = std::exchange(*nearest, frontier_.back());
    frontier_.pop_back();
    columns_[index].settled = true;
    settled_.push_back(index);
    return index;
  }

  // The new potentials keep every step of the next search from being negative.
  void finish_search(double length) {
    for (const size_t index : settled_) {
      Column& column = columns_[index];
      column.potential += std::exchange(column.distance, kUnreached) - length;
      column.settled = false;
    }
    for (const size_t index : frontier_) columns_[index].distance = kUnreached;
    settled_.clear();
    frontier_.clear();
  }

  void hand_over(size_t first_row, size_t index) {
    for (size_t row = kNoRow; row != first_row;) {
      Column& column = columns_[index];
      row = column.owner = column.bidder;
      index = std::exchange(held_[row], {index, column.bid}).column;
    }
  }

  const std::vector<std::vector<AssignmentOffer>>& offers_;
  size_t real_columns_;
  std::vector<Column> columns_;
  std::vector<AssignmentOffer> held_;  // By row.
  std::vector<size_t> frontier_;
  std::vector<size_t> settled_;
};

}  // namespace

std::vector<std::optional<size_t>> cheapest_assignment(const std::vector<std::vector<AssignmentOffer>>& offers,
                                                       size_t columns) {
  HungarianMethod method(offers, columns);
  for (size_t row = 0; row < offers.size(); ++row) method.add_row(row);
  std::vector<std::optional<size_t>> result(offers.size());
  for (size_t row = 0; row < offers.size(); ++row) result[row] = method.column_of(row);
  return result;
}

}  // namespace crowdcheck
