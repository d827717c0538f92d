// The options of a check: its statistical accuracy, its seed, and its use of threads and time.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>

namespace crowdcheck::checker {

// Counts up to this one are exact as doubles, and so in JSON too.
inline constexpr uint64_t kMaxRuns = uint64_t{1} << 53U;
inline constexpr int kMaxThreads = 1024;

// A method applies only to some kinds of query, and the others keep their default. See checker/methods.h.
enum class Method { kDefault, kExact, kSequential, kSplitting };

// What the stopping rules have to guarantee.
struct Accuracy {
  double epsilon = 0.01;  // The most by which an estimate may be off.
  double alpha = 0.05;    // Bounds the probability that an interval misses, and that of a wrong "fails".
  double beta = 0.05;     // Bounds the probability of a wrong "holds".

  // The half-width of the indifference region round a threshold, in which either verdict is acceptable. By default it
  // is chosen for each threshold.
  std::optional<double> indifference;

  // If this is set, the check takes exactly so many runs, instead of as many as the numbers above call for.
  std::optional<uint64_t> runs;

  Method method = Method::kDefault;

  // Splitting repeats until the interval's half-width is this share of the rare outcome's probability.
  double relative_error = 0.2;
  uint64_t particles = 1024;  // The particles in each repetition of splitting.
};

struct Progress {
  uint64_t runs = 0;
  double seconds = 0;
  double fraction = 0;  // The fraction of the work that is done. For a sequential test it is a guess, and can fall.
};

struct Options {
  Accuracy accuracy;
  uint64_t seed = 0;
  std::optional<int> threads;  // By default, one for each core that the process may use.
  std::optional<double> time_limit_seconds;

  // Once this is true the check returns what it knows. A signal handler may set it.
  const std::atomic<bool>* interrupt = nullptr;

  // This is called about ten times a second, from a thread of its own. It must not throw.
  std::function<void(const Progress&)> on_progress;
};

// Throws Error for a value that is out of range, naming the option as the command line spells it.
void validate(const Options& options);

}  // namespace crowdcheck::checker
