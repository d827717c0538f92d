// How sure a check has to be, and how it may spend the machine.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>

namespace crowdcheck::checker {

// Counts up to here are exact as doubles, in JSON too.
inline constexpr uint64_t kMostRuns = uint64_t{1} << 53U;
inline constexpr int kMostThreads = 1024;

// Each applies to the queries that it suits. The others keep their default.
enum class Method { kDefault, kExact, kSequential, kSplitting };

// What the stopping rules have to guarantee.
struct Accuracy {
  double epsilon = 0.01;  // The most by which an estimate may be off.
  double alpha = 0.05;    // Bounds the chance that an interval misses, and that of a wrong "fails".
  double beta = 0.05;     // Bounds the chance of a wrong "holds".

  // Within this of a threshold either verdict will do. By default it is chosen for each threshold.
  std::optional<double> indifference;

  // Takes exactly this many runs, instead of as many as the numbers above call for.
  std::optional<uint64_t> runs;

  Method method = Method::kDefault;

  // Splitting repeats until the interval's half-width is this share of the rare outcome's probability.
  double relative_error = 0.2;
  uint64_t particles = 1024;  // In each repetition.
};

struct Progress {
  uint64_t runs = 0;
  double seconds = 0;
  double fraction = 0;  // Of the work. A guess for a sequential test, where it can fall back.
};

struct Options {
  Accuracy accuracy;
  uint64_t seed = 0;
  std::optional<int> threads;  // By default, one for each core that the process may use.
  std::optional<double> time_limit_seconds;

  // Once this is true the check returns what it knows. A signal handler may set it.
  const std::atomic<bool>* interrupt = nullptr;

  // Called about ten times a second, from a thread of its own. It must not throw.
  std::function<void(const Progress&)> on_progress;
};

// Throws Error, naming the option as the command line spells it.
void validate(const Options& options);

}  // namespace crowdcheck::checker
