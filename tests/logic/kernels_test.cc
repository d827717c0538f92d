#include "logic/kernels.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <map>
#include <vector>

#include "tests/support/instruction_sets.h"

namespace crowdcheck::logic {
namespace {

// The rows of `left_`, combined with the one row of `right_`, give every pair of these values.
const Numbers kEdgeValues{
    {0.0, -0.0, 1, -1, 0.1, 3, -7.5, 1e308, -1e308, 5e-324, HUGE_VAL, -HUGE_VAL, NAN, 2, 1e-9, 4}};

class Kernels : public OnEachInstructionSet {
 protected:
  Kernels() {
    for (const double value : kEdgeValues) left_.push_back(Numbers::all(value));
  }

  void expect_rows(const std::function<double(double, double)>& plain) {
    for (size_t row = 0; row < kLanes; ++row) {
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const double expected = plain(kEdgeValues[row], kEdgeValues[lane]);
        const double found = out_[row][lane];
        EXPECT_TRUE(std::isnan(expected) ? std::isnan(found) : found == expected)
            << kEdgeValues[row] << " and " << kEdgeValues[lane] << " give " << found;
      }
    }
  }

  std::vector<Numbers> left_;
  std::vector<Numbers> right_{kEdgeValues};
  std::vector<Numbers> out_{kLanes};
};

TEST_P(Kernels, ArithmeticMatchesScalarArithmeticAndPropagatesNaN) {
  const std::map<Op, std::function<double(double, double)>> plain = {
      {Op::kAdd, std::plus()},
      {Op::kSubtract, std::minus()},
      {Op::kMultiply, std::multiplies()},
      {Op::kDivide, std::divides()},
      {Op::kMin, [](double x, double y) { return std::isunordered(x, y) ? NAN : std::fmin(x, y); }},
      {Op::kMax, [](double x, double y) { return std::isunordered(x, y) ? NAN : std::fmax(x, y); }}};
  for (const auto& [op, function] : plain) {
    kernels::arithmetic(op, left_, right_, out_);
    expect_rows(function);
  }
  out_ = left_;
  kernels::unary(Op::kMinus, out_);
  expect_rows([](double x, double) { return -x; });
  kernels::unary(Op::kSqrt, out_);
  expect_rows([](double x, double) { return std::sqrt(-x); });
  out_ = left_;
  kernels::unary(Op::kAbs, out_);
  expect_rows([](double x, double) { return std::abs(x); });
}

TEST_P(Kernels, ComparisonsAreFalseAndReportedWhereASideIsUndefined) {
  const std::map<Op, std::function<bool(double, double)>> plain = {
      {Op::kLess, std::less()},       {Op::kAtMost, std::less_equal()},
      {Op::kGreater, std::greater()}, {Op::kAtLeast, std::greater_equal()},
      {Op::kEqual, std::equal_to()},  {Op::kUnequal, [](double x, double y) { return std::islessgreater(x, y); }}};
  const std::vector<LaneMask> care(kLanes, 0x7FFE);
  for (const auto& [op, function] : plain) {
    std::vector<LaneMask> holds(kLanes);
    std::vector<LaneMask> undefined(kLanes);
    kernels::compare(op, left_, right_, care, holds, undefined);
    for (size_t row = 0; row < kLanes; ++row) {
      EXPECT_EQ(undefined[row], std::isnan(kEdgeValues[row]) ? 0x7FFE : lane_bit(12));
      for (size_t lane = 0; lane < kLanes; ++lane) {
        EXPECT_EQ(has_lane(holds[row], lane), function(kEdgeValues[row], kEdgeValues[lane]));
      }
    }
  }
}

TEST_P(Kernels, MarginsAreNeverUndefined) {
  const auto expect_margins = [&](Op op, const std::function<double(double)>& of_excess) {
    kernels::margins(op, left_, right_, out_);
    expect_rows([&](double x, double y) { return std::isunordered(x, y) ? -HUGE_VAL : of_excess(x == y ? 0 : x - y); });
  };
  for (const Op op : {Op::kGreater, Op::kAtLeast}) expect_margins(op, std::identity());
  for (const Op op : {Op::kLess, Op::kAtMost}) expect_margins(op, std::negate());
  expect_margins(Op::kEqual, [](double excess) { return -std::abs(excess); });
  expect_margins(Op::kUnequal, [](double excess) { return std::abs(excess); });
}

TEST_P(Kernels, ReductionsTakeOnlyTheLanesOfEachRow) {
  // Lane k has row r if bit r of k is set.
  const std::vector<Numbers> rows = {Numbers::all(1), Numbers::all(2), Numbers::all(4), Numbers::all(NAN)};
  const std::vector<LaneMask> lanes = {0xAAAA, 0xCCCC, 0xF0F0, 0xFF00};
  const std::map<Op, std::vector<double>> expected = {{Op::kAdd, {0, 1, 2, 3, 4, 5, 6, 7}},
                                                      {Op::kMin, {HUGE_VAL, 1, 2, 1, 4, 1, 2, 1}},
                                                      {Op::kMax, {-HUGE_VAL, 1, 2, 2, 4, 4, 4, 4}}};
  for (const auto& [op, values] : expected) {
    kernels::reduce(op, rows, lanes, out_[0]);
    for (size_t lane = 0; lane < 8; ++lane) {
      EXPECT_EQ(out_[0][lane], values[lane]);
      EXPECT_TRUE(std::isnan(out_[0][lane + 8]));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Kernels, testing::ValuesIn(available_instruction_sets()),
                         [](const auto& set) { return set.param; });

}  // namespace
}  // namespace crowdcheck::logic
