// Replays every stored fuzzer input through its target. Inputs named found-* once caused a fault. The others are the
// fuzzer's seeds, which are useful only as long as they are accepted.

#include <gtest/gtest.h>

#include <filesystem>

#include "io/files/files.h"
#include "tests/fuzz/targets.h"

namespace crowdcheck::fuzz {
namespace {

TEST(Fuzz, StoredInputsCauseNoFault) {
  for (const auto& [name, target] : targets()) {
    size_t seeds = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(CROWDCHECK_SOURCE "/tests/fuzz/inputs/" + std::string(name))) {
      SCOPED_TRACE(file.path().string());
      const bool is_seed = !file.path().filename().string().starts_with("found-");
      EXPECT_TRUE(accepts(target, io::read_binary(file.path())) || !is_seed);
      seeds += static_cast<size_t>(is_seed);
    }
    EXPECT_GT(seeds, 0) << name;
  }
}

}  // namespace
}  // namespace crowdcheck::fuzz
