// The types that all of the C++ interface shares.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#define CROWDCHECK_API __attribute__((visibility("default")))

// Write crowdcheck::Scene. The inner namespace keeps these names apart from those inside the library.
namespace crowdcheck::v1 {

// Bad input. The message is the one that the command line prints.
class CROWDCHECK_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Returns the version of the library that is loaded, such as "0.1.0".
CROWDCHECK_API std::string version();

// Further options as the command line spells them, one word each: {"--at", "647"}.
using Arguments = std::vector<std::string>;

// The files and texts share one namespace.
struct Properties {
  std::vector<std::string> files = {};           // Paths, or names from the built-in library.
  std::vector<std::string> texts = {};           // Each as a file would have it.
  std::map<std::string, double> constants = {};  // Overrides for `const`.
};

struct Interval {
  double low = 0;
  double high = 0;
};

}  // namespace crowdcheck::v1

#ifndef CROWDCHECK_INSIDE
namespace crowdcheck {
using namespace v1;
}
#endif
