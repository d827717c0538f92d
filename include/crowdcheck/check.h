// How likely properties are, in a scene or in a model of your own.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "crowdcheck/common.h"
#include "crowdcheck/model.h"
#include "crowdcheck/scene.h"

namespace crowdcheck::v1 {

// Each is the option of `crowdcheck check` of that name, and has its default.
struct CheckOptions {
  uint64_t seed = 0;
  std::optional<int> threads = {};
  std::optional<double> epsilon = {};
  std::optional<double> alpha = {};
  std::optional<double> beta = {};
  std::optional<uint64_t> runs = {};
  std::string method = {};
  std::optional<double> time_limit = {};
  Arguments more = {};

  // Once this is true the check returns what it knows. Another thread or a signal handler may set it.
  const std::atomic<bool>* interrupt = nullptr;
};

enum class Verdict { kHolds, kFails, kUndecided };

struct Result {
  std::string name;
  std::string query;
  std::string method;
  uint64_t runs = 0;
  std::optional<double> estimate;  // Absent without runs.
  Interval interval;
  std::optional<Verdict> verdict;  // Absent unless the query asks for one.
  bool complete = false;           // Whether it had all the runs that its method wanted.
  std::optional<uint64_t> witness;
  std::optional<uint64_t> counterexample;
  std::map<std::string, double> values;  // In a sweep, those of this result's row.
};

struct CheckReport {
  std::vector<Result> results;  // In the order of the properties; in a sweep, row after row.
  std::string stopped;          // Why it was cut short, such as "time-limit". Empty if it was not.
  std::vector<std::string> warnings;
  std::string json;  // This has all of the above and more, as `crowdcheck check --json` prints it.
};

// Both throw Error. Several threads may check at once.
CROWDCHECK_API CheckReport check(const Scene& scene, const Properties& properties, const CheckOptions& options = {});
CROWDCHECK_API CheckReport check(const Model& model, const Properties& properties, const CheckOptions& options = {});

struct Property {
  std::string name;
  std::string query;
};

// Parses and type-checks without sampling. Both throw Error.
CROWDCHECK_API std::vector<Property> parse(const Scene& scene, const Properties& properties);
CROWDCHECK_API std::vector<Property> parse(const Model& model, const Properties& properties);

}  // namespace crowdcheck::v1
