// The entry point for libFuzzer. The environment variable CROWDCHECK_FUZZ names the target.
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.h"

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace crowdcheck::fuzz;
  static const char* const kName = secure_getenv("CROWDCHECK_FUZZ");
  static const FuzzTarget kTarget = targets().at(kName != nullptr ? kName : "");
  accepts(kTarget, {reinterpret_cast<const char*>(data), size});
  return 0;
}
