#include "base/error.h"

#include <gmock/gmock.h>

#include "base/state_time.h"

namespace crowdcheck {
namespace {

SourcePosition position_of(const std::string& text, const std::string& part) {
  return {std::make_shared<Source>(Source{"f.txt", text}), text.find(part)};
}

TEST(Error, PointsAtTheCharacterNotTheByte) {
  EXPECT_EQ(format_diagnostic(position_of("first\nZoë ≥ bad\nlast", "bad"), "no"),
            "f.txt:2:7: no\n  Zoë ≥ bad\n        ^");
}

TEST(Error, ShowsOnlyAPartOfALongLine) {
  std::string line(10000, 'a');
  line[5000] = '$';
  const std::string message = format_diagnostic(position_of(line, "$"), "no");
  EXPECT_LT(message.size(), 300);
  EXPECT_EQ(message.find('$') - message.find('\n'), message.find('^') - message.rfind('\n'));
}

TEST(Error, SuggestsOnlyAPlausibleName) {
  const std::vector<std::string> known = {"speed", "spread", "goal"};
  EXPECT_EQ(did_you_mean("sped", known), "; did you mean 'speed'?");
  EXPECT_EQ(did_you_mean("GAOL", known), "; did you mean 'goal'?");
  EXPECT_EQ(did_you_mean("umbrella", known), "");
}

TEST(StateTime, AllowsForRounding) {
  EXPECT_EQ(time_of_state(3, 0.1), 0.3);
  EXPECT_EQ(last_state_at_or_before(0.3, 0.1), 3);
  EXPECT_EQ(first_state_at_or_after(0.15, 0.05), 3);
  EXPECT_EQ(elapsed_seconds(1700000000.1, 1700000000.4), 0.3);
}

}  // namespace
}  // namespace crowdcheck
