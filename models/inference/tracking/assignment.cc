#include "models/inference/tracking/assignment.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace crowdcheck {
namespace {

// Each row has a dummy column of its own after the real ones, which costs 0 and stands for being unassigned.
class HungarianMethod {
 public:
  HungarianMethod(const std::vector<std::vector<AssignmentEdge>>& edges, size_t columns)
      : edges_(edges), real_columns_(columns), columns_(columns + edges.size()), assigned_(edges.size()) {}

  // Extends an optimal assignment of the earlier rows to this row.
  void add_row(size_t row) {
    relax_edges_from(row, 0);
    size_t end = settle_nearest();
    while (columns_[end].assigned_row != kNoRow) {
      const ColumnState& taken = columns_[end];
      relax_edges_from(taken.assigned_row, taken.distance - (assigned_[taken.assigned_row].cost - taken.potential));
      end = settle_nearest();
    }
    finish_search(columns_[end].distance);
    augment(row, end);
  }

  [[nodiscard]] std::optional<size_t> column_of(size_t row) const {
    return assigned_[row].column < real_columns_ ? std::optional(assigned_[row].column) : std::nullopt;
  }

 private:
  static constexpr size_t kNoRow = std::numeric_limits<size_t>::max();
  static constexpr double kUnreached = std::numeric_limits<double>::infinity();

  struct ColumnState {
    size_t assigned_row = kNoRow;
    double potential = 0;
    // The rest belongs to the current search: the length of the shortest path so far, and its last edge.
    double distance = kUnreached;
    size_t previous_row = kNoRow;
    double edge_cost = 0;
    bool settled = false;
  };

  void relax_edges_from(size_t row, double distance) {
    const auto relax = [&](const AssignmentEdge& edge) {
      ColumnState& column = columns_[edge.column];
      const double through_row = distance + edge.cost - column.potential;
      if (column.settled || through_row >= column.distance) return;
      if (column.distance == kUnreached) frontier_.push_back(edge.column);
      column.distance = through_row;
      column.previous_row = row;
      column.edge_cost = edge.cost;
    };
    std::ranges::for_each(edges_[row], relax);
    relax({real_columns_ + row, 0});
  }

  // In a tie a free column comes first, since it ends the search.
  size_t settle_nearest() {
    const auto nearest = std::ranges::min_element(frontier_, {}, [&](size_t index) {
      return std::pair(columns_[index].distance, columns_[index].assigned_row != kNoRow);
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
      ColumnState& column = columns_[index];
      column.potential += std::exchange(column.distance, kUnreached) - length;
      column.settled = false;
    }
    for (const size_t index : frontier_) columns_[index].distance = kUnreached;
    settled_.clear();
    frontier_.clear();
  }

  void augment(size_t first_row, size_t index) {
    for (size_t row = kNoRow; row != first_row;) {
      ColumnState& column = columns_[index];
      row = column.assigned_row = column.previous_row;
      index = std::exchange(assigned_[row], {index, column.edge_cost}).column;
    }
  }

  const std::vector<std::vector<AssignmentEdge>>& edges_;
  size_t real_columns_;
  std::vector<ColumnState> columns_;
  std::vector<AssignmentEdge> assigned_;  // By row.
  std::vector<size_t> frontier_;
  std::vector<size_t> settled_;
};

}  // namespace

std::vector<std::optional<size_t>> min_cost_assignment(const std::vector<std::vector<AssignmentEdge>>& edges,
                                                       size_t columns) {
  HungarianMethod method(edges, columns);
  for (size_t row = 0; row < edges.size(); ++row) method.add_row(row);
  std::vector<std::optional<size_t>> result(edges.size());
  for (size_t row = 0; row < edges.size(); ++row) result[row] = method.column_of(row);
  return result;
}

}  // namespace crowdcheck
