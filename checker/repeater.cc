#include "checker/repeater.h"

#include <algorithm>
#include <utility>

namespace crowdcheck::checker {

void Repeater::Series::review() {
  open = !splitter->is_done(repetitions);
  progress = open ? splitter->progress(repetitions) : 1;
}

Repeater::Repeater(const Model& model, std::span<const logic::Property> properties, const Options& options)
    : model_(model),
      properties_(properties),
      accuracy_(options.accuracy),
      seed_(options.seed),
      series_(properties.size()) {}

void Repeater::resume(const Snapshot& snapshot) {
  for (size_t p = 0; p < series_.size(); ++p) {
    if (is_split(properties_[p], accuracy_)) series_[p].repetitions = snapshot.properties.at(p).repetitions;
  }
}

void Repeater::fly_pilots(const Demand& demand) {
  const Demand never_halted(0, nullptr);
  for (size_t p = 0; p < series_.size(); ++p) {
    if (!is_split(properties_[p], accuracy_)) continue;
    Series& series = series_[p];
    if (!series.piloted) {
      // Only the pilot runs tell which outcome is the rare one. Saved repetitions cannot be reported without that, so a
      // halt does not stop their pilot.
      const Demand& heeded = series.repetitions.empty() ? demand : never_halted;
      series.splitter = std::make_unique<const Splitter>(model_, properties_[p], accuracy_, seed_, heeded);
      series.piloted = !heeded.halted();
    }
    series.review();
  }
}

std::optional<Repetition> Repeater::repeat(size_t property, uint64_t number, const Demand& demand) const {
  return series_.at(property).splitter->repeat(number, demand);
}

void Repeater::take(size_t property, Repetition repetition) {
  series_[property].repetitions.push_back(std::move(repetition));
  series_[property].review();
}

bool Repeater::is_done() const { return std::ranges::none_of(series_, &Series::open); }

double Repeater::progress() const {
  double least = 1;
  for (const Series& series : series_) least = std::min(least, series.progress);
  return least;
}

uint64_t Repeater::runs() const {
  uint64_t runs = 0;
  for (const Series& series : series_) {
    for (const Repetition& repetition : series.repetitions) runs += repetition.runs;
  }
  return runs;
}

void Repeater::add_to(Snapshot& snapshot) const {
  for (size_t p = 0; p < series_.size(); ++p) snapshot.properties[p].repetitions = series_[p].repetitions;
}

void Repeater::add_to(Summary& summary) const {
  for (size_t p = 0; p < series_.size(); ++p) {
    const Series& series = series_[p];
    if (series.splitter) summary.results[p] = series.splitter->result(series.repetitions);
    for (const Repetition& repetition : series.repetitions) summary.agent_steps += repetition.agent_steps;
  }
}

}  // namespace crowdcheck::checker
