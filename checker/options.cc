#include "checker/options.h"

#include <fmt/core.h>

#include <cmath>
#include <string_view>

#include "base/error.h"

namespace crowdcheck::checker {
namespace {

constexpr uint64_t kMinParticles = 16;
constexpr uint64_t kMaxParticles = 1000000;

void require_fraction(std::string_view name, double value) {
  if (value > 0 && value < 1) return;
  throw Error(fmt::format("--{} must be above 0 and below 1, not {}", name, value));
}

template <typename Count>
void require_count(std::string_view name, Count value, Count most) {
  if (value < 1 || value > most) throw Error(fmt::format("--{} must be from 1 to {}, not {}", name, most, value));
}

}  // namespace

void validate(const Options& options) {
  const Accuracy& accuracy = options.accuracy;
  require_fraction("epsilon", accuracy.epsilon);
  require_fraction("alpha", accuracy.alpha);
  require_fraction("beta", accuracy.beta);
  if (accuracy.indifference) require_fraction("indifference", *accuracy.indifference);
  if (accuracy.runs) require_count("runs", *accuracy.runs, kMaxRuns);
  require_fraction("relative-error", accuracy.relative_error);
  if (accuracy.particles < kMinParticles || accuracy.particles > kMaxParticles) {
    throw Error(
        fmt::format("--particles must be from {} to {}, not {}", kMinParticles, kMaxParticles, accuracy.particles));
  }
  if (options.threads) require_count("threads", *options.threads, kMaxThreads);
  if (const auto limit = options.time_limit_seconds; limit && (!std::isfinite(*limit) || *limit <= 0)) {
    throw Error(fmt::format("--time-limit must be a number of seconds above 0, not {}", *limit));
  }
}

}  // namespace crowdcheck::checker
