// Tests the vectorised generator and elementary functions against Random123 and the standard library.

#include <gmock/gmock.h>

#include <cmath>

#include "base/random.h"
#include "tests/support/instruction_sets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/base/wide_test.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/random-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

void compare_generators() {
  RandomStream random({1, 2}, 3);
  for (int trial = 0; trial < 200; ++trial) {
    std::array<Words, 4> in;
    for (Words& words : in) {
      for (uint32_t& word : words) word = static_cast<uint32_t>(random.uniform() * 0x1p32);
    }
    const WideRandomWords bits = threefry({in[0], in[1]}, {in[2], in[3]});
    Words first;
    Words second;
    Floats2 normals;
    store(bits.first, first);
    store(bits.second, second);
    store(normal_pair(bits), normals);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const RandomWords expected = crowdcheck::threefry({in[0][lane], in[1][lane]}, {in[2][lane], in[3][lane]});
      ASSERT_EQ((RandomWords{first[lane], second[lane]}), expected);
      ASSERT_LT(crowdcheck::norm(normals.get(lane) - crowdcheck::normal_pair(expected)), 2e-5);
    }
  }
}

void compare_functions() {
  RandomStream random({4, 5}, 6);
  for (int trial = 0; trial < 500; ++trial) {
    Floats2 in;
    for (size_t lane = 0; lane < kLanes; ++lane) in.set(lane, {random.uniform(-29, 29), random.uniform(-29, 29)});
    in.set(0, {-1, 0});
    in.set(1, {0, 0});
    Floats2 out;
    store(Wide2{exp2(in.x), atan2(in.y, in.x)}, out);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      ASSERT_NEAR(out.x[lane] / std::exp2(in.get(lane).x), 1, 4e-7);
      ASSERT_NEAR(out.y[lane], std::atan2(in.get(lane).y, in.get(lane).x), 1e-6);
    }
  }
}

void compare_masks() {
  for (unsigned lanes = 0; lanes <= kAllLanes; lanes += 257) {
    Numbers chosen;
    store(zero_unless(mask_of_lanes(lanes), 1.0F), chosen);
    for (size_t lane = 0; lane < kLanes; ++lane) ASSERT_EQ(chosen[lane], (lanes >> lane) & 1U);
    ASSERT_EQ(lanes_of(mask_of_lanes(lanes)), lanes);
  }
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(compare_generators);
HWY_EXPORT(compare_functions);
HWY_EXPORT(compare_masks);

CROWDCHECK_ON_EACH_INSTRUCTION_SET(Wide);

TEST_P(Wide, TheGeneratorIsRandom123sBitForBit) { HWY_DYNAMIC_DISPATCH(compare_generators)(); }
TEST_P(Wide, FunctionsMatchTheStandardLibrarys) { HWY_DYNAMIC_DISPATCH(compare_functions)(); }
TEST_P(Wide, MasksGoToBitsAndBack) { HWY_DYNAMIC_DISPATCH(compare_masks)(); }
TEST_P(Wide, TheChosenSetIsTheOneReported) { EXPECT_EQ(current_instruction_set(), GetParam()); }

TEST(Random, NormalPairsHaveTheRightMomentsAndTail) {
  constexpr int kDraws = 200000;
  RandomStream random(run_key(0, 0), 0);
  Vec2 sum;
  Vec2 squares;
  double product = 0;
  int beyond_two = 0;
  for (int k = 0; k < kDraws; ++k) {
    const Vec2 n = random.normal2();
    sum += n;
    squares += {n.x * n.x, n.y * n.y};
    product += n.x * n.y;
    beyond_two += static_cast<int>(n.y > 2);
  }
  EXPECT_LT(norm(sum / kDraws), 0.01);
  EXPECT_LT(norm(squares / kDraws - Vec2{1, 1}), 0.015);
  EXPECT_NEAR(product / kDraws, 0, 0.01);
  EXPECT_NEAR(beyond_two / double{kDraws}, std::erfc(std::sqrt(2)) / 2, 0.0015);
}

}  // namespace crowdcheck
#endif
