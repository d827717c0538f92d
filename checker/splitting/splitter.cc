#include "checker/splitting/splitter.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "base/clock.h"
#include "base/random.h"
#include "checker/inquiry.h"
#include "checker/methods.h"
#include "checker/splitting/particles.h"
#include "checker/tails.h"

namespace crowdcheck::checker {
namespace {

// With fewer, a variance that is small by luck would stop the repetitions too often.
constexpr size_t kLeastRepetitions = 20;
constexpr size_t kMostRepetitions = 10000;

// Clones share what is drawn once a run, such as speeds and places, so only the first generation can vary it. That
// generation is this many times larger than the later ones.
constexpr uint64_t kFirstGeneration = 8;

// A repetition gives up below this weight, since a score may rise for ever toward an outcome that cannot happen.
constexpr double kLeastWeight = 1e-33;

// Each repetition has a range of 2^kRunBits run numbers to itself. The pilot runs have the lowest range.
constexpr unsigned kRunBits = 32;

// Returns the lowest level that at most `count` particles have exceeded.
double level_for(const std::vector<Particle>& particles, uint64_t count) {
  std::vector<double> peaks(particles.size());
  std::ranges::transform(particles, peaks.begin(), &Particle::peak);
  const auto level = peaks.begin() + static_cast<std::ptrdiff_t>(count);
  std::ranges::nth_element(peaks, level, std::greater());
  return *level;
}

struct RepetitionMean {
  double mean = 0;
  double relative_reach = 0;  // Student's half-width over the mean. Infinite if it is not known.
};

RepetitionMean mean_of(std::span<const Repetition> repetitions, double alpha) {
  const auto count = static_cast<double>(repetitions.size());
  double mean = 0;
  for (const Repetition& one : repetitions) mean += one.probability / count;
  if (count < 2 || mean == 0) return {mean, std::numeric_limits<double>::infinity()};
  double variance = 0;
  for (const Repetition& one : repetitions) variance += std::pow(one.probability / mean - 1, 2) / (count - 1);
  const double t = student_limit(count - 1, alpha);
  return {mean, std::isinf(t) ? t : t * std::sqrt(variance / count)};
}

// The estimates are skewed to the right, so the interval is taken on a logarithmic scale.
Interval interval_round(const RepetitionMean& summary) {
  if (std::isinf(summary.relative_reach)) return {};
  const double factor = std::exp(summary.relative_reach);
  return {summary.mean / factor, std::min(summary.mean * factor, 1.0)};
}

double relative_half_width(const RepetitionMean& summary) { return std::sinh(summary.relative_reach); }

}  // namespace

bool is_split(const logic::Property& property, const Accuracy& accuracy) {
  return accuracy.method == Method::kSplitting && !accuracy.runs && method_applies(accuracy.method, property);
}

Splitter::Splitter(const Model& model, const logic::Property& property, const Accuracy& accuracy, uint64_t seed,
                   const Demand& demand)
    : model_(model),
      property_(property),
      accuracy_(accuracy),
      seed_(seed),
      pilot_(fly_pilot(model, property, seed, demand)) {}

Splitter::~Splitter() = default;

std::optional<Repetition> Splitter::repeat(uint64_t number, const Demand& demand) const {
  if (!pilot_) return std::nullopt;
  const uint64_t first_run = (number + 1) << kRunBits;
  uint64_t next_run = first_run;
  RandomStream random(run_key(seed_, next_run++), 0);
  ParticleRunner runner(model_, *pilot_, seed_);
  std::vector<Particle> particles(kFirstGeneration * accuracy_.particles);
  for (Particle& particle : particles) particle.lineage = next_run++;

  double weight = 1 / static_cast<double>(particles.size());  // The probability that each particle stands for.
  for (size_t kept = 0;;) {
    if (!runner.run(std::span(particles).subspan(kept), demand)) return std::nullopt;
    const double level = level_for(particles, accuracy_.particles / 2);
    if (level == kTopScore || weight < kLeastWeight) break;
    // All particles that tie with the level are dropped too, however many. Keeping some of them would bias the
    // estimate.
    std::erase_if(particles, [&](const Particle& particle) { return particle.peak() <= level; });
    kept = particles.size();
    if (kept == 0) break;
    weight *= static_cast<double>(kept) / static_cast<double>(accuracy_.particles);
    while (particles.size() < accuracy_.particles) {
      const auto parent = static_cast<size_t>(random.uniform() * static_cast<double>(kept));
      particles.push_back(particles[parent].clone(level, next_run++));
    }
  }

  std::erase_if(particles, [](const Particle& particle) { return particle.peak() < kTopScore; });
  Repetition repetition = {weight * static_cast<double>(particles.size()), next_run - first_run - 1,
                           runner.agent_steps(), runner.touched_undefined(), std::nullopt};
  if (!particles.empty()) repetition.witness = particles.front().lineage;
  return repetition;
}

bool Splitter::is_done(std::span<const Repetition> repetitions) const { return progress(repetitions) >= 1; }

double Splitter::progress(std::span<const Repetition> repetitions) const {
  const auto count = static_cast<double>(repetitions.size());
  const RepetitionMean summary = mean_of(repetitions, accuracy_.alpha);
  double needed = kLeastRepetitions;
  if (summary.mean > 0 && count >= 2) {
    needed = count * std::pow(summary.relative_reach / std::asinh(accuracy_.relative_error), 2);
  }
  return std::min(1.0, count / std::clamp<double>(needed, kLeastRepetitions, kMostRepetitions));
}

Result Splitter::result(std::span<const Repetition> repetitions) const {
  Result result;
  result.name = property_.name;
  result.query = property_.query;
  result.method = "splitting";
  result.exact = false;
  RareOutcome& rare = result.rare.emplace();
  if (!pilot_) return result;
  result.complete = is_done(repetitions);
  result.horizon_seconds = time_of_state(pilot_->monitor.last_state(), model_.step());
  rare.holds = pilot_->holds;
  rare.repetitions = repetitions.size();
  uint64_t touched_undefined = 0;
  for (const Repetition& repetition : repetitions) {
    result.tally.runs += repetition.runs;
    touched_undefined += repetition.touched_undefined;
    if (!rare.witness) rare.witness = repetition.witness;
  }

  const RepetitionMean summary = mean_of(repetitions, accuracy_.alpha);
  if (!repetitions.empty()) rare.probability = summary.mean;
  rare.interval = interval_round(summary);
  if (summary.mean == 0 && !repetitions.empty()) {
    // The particles that each repetition starts with are plain runs, and those are all that a bound can rest on.
    rare.interval =
        confidence_sequence({repetitions.size() * kFirstGeneration * accuracy_.particles, 0}, accuracy_.alpha);
    result.warnings.push_back(fmt::format(
        "the formula was {} in every run, so the interval is that of plain sampling; the other outcome may be "
        "impossible, or need a better --score",
        !rare.holds));
  } else if (result.complete && relative_half_width(summary) > accuracy_.relative_error) {
    result.warnings.push_back(
        fmt::format("{} repetitions did not reach the --relative-error; give a better --score", kMostRepetitions));
  } else if (repetitions.empty()) {
    result.warnings.emplace_back("no repetition was finished; allow more time, or take fewer --particles");
  } else if (repetitions.size() < kLeastRepetitions) {
    result.warnings.push_back(fmt::format("with {} of at least {} repetitions, the interval may be much too narrow",
                                          repetitions.size(), kLeastRepetitions));
  }
  result.conclusion.interval = rare.holds ? rare.interval : Interval{1 - rare.interval.high, 1 - rare.interval.low};
  add_advice(touched_undefined, result);
  return result;
}

void Splitter::add_advice(uint64_t touched_undefined, Result& result) const {
  if (pilot_->outlook && !pilot_->outlook->is_informed()) {
    result.warnings.emplace_back(
        "the formula has no robustness that varies between runs, so splitting cannot tell how near a run is; compare "
        "a number, as in 'dist(p, exit) <= 0' for 'inside(p, exit)', or give a --score");
  }
  warn_of_undefined(touched_undefined, result.tally.runs, result.warnings);
}

}  // namespace crowdcheck::checker
