#include "base/parse_integer.h"

#include <gtest/gtest.h>

#include <cstdint>

namespace crowdcheck {
namespace {

TEST(ParseInteger, IncludesBothLimits) {
  EXPECT_EQ(parse_integer("-4", -4, 512), -4);
  EXPECT_EQ(parse_integer("512", -4, 512), 512);
  EXPECT_FALSE(parse_integer("-5", -4, 512));
  EXPECT_FALSE(parse_integer("513", -4, 512));
}

TEST(ParseInteger, RefusesWhatTheTypeCannotHold) {
  EXPECT_EQ(parse_integer<uint64_t>("18446744073709551615"), UINT64_MAX);
  EXPECT_FALSE(parse_integer<uint64_t>("18446744073709551616"));
  EXPECT_FALSE(parse_integer<uint64_t>("-1"));
}

TEST(ParseInteger, RefusesAnythingBesideTheDigits) {
  for (const char* text : {"", "-", " 1", "1 ", "+1", "1.0", "1e3", "0x10"})
    EXPECT_FALSE(parse_integer<int>(text)) << text;
}

}  // namespace
}  // namespace crowdcheck
