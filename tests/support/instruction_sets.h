// A fixture for tests that must hold on every instruction set the CPU has.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "base/instruction_set.h"

namespace crowdcheck {

class OnEachInstructionSet : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { use_instruction_set(GetParam()); }
  void TearDown() override { use_instruction_set(available_instruction_sets().front()); }
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name.
#define CROWDCHECK_ON_EACH_INSTRUCTION_SET(Suite)                                        \
  using Suite = OnEachInstructionSet;                                                    \
  INSTANTIATE_TEST_SUITE_P(Each, Suite, testing::ValuesIn(available_instruction_sets()), \
                           [](const testing::TestParamInfo<std::string>& set) { return set.param; })
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace crowdcheck
