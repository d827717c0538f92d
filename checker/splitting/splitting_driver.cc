#include "checker/splitting/splitting_driver.h"

#include <algorithm>
#include <utility>

namespace crowdcheck::checker {

void SplittingDriver::RepetitionSeries::update_progress() {
  unfinished = !splitter->is_done(repetitions);
  progress = unfinished ? splitter->progress(repetitions) : 1;
}

SplittingDriver::SplittingDriver(const Model& model, std::span<const logic::Property> properties,
                                 const Options& options)
    : model_(model),
      properties_(properties),
      accuracy_(options.accuracy),
      seed_(options.seed),
      series_(properties.size()) {}

void SplittingDriver::resume(const CheckSnapshot& snapshot) {
  for (size_t p = 0; p < series_.size(); ++p) {
    if (uses_splitting(properties_[p], accuracy_)) series_[p].repetitions = snapshot.properties.at(p).repetitions;
  }
}

void SplittingDriver::run_pilots(const RunDemand& demand) {
  const RunDemand never_halted(0, nullptr);
  for (size_t p = 0; p < series_.size(); ++p) {
    if (!uses_splitting(properties_[p], accuracy_)) continue;
    RepetitionSeries& series = series_[p];
    if (!series.pilot_done) {
      // Only the pilot runs tell which outcome is the rare one. Saved repetitions cannot be reported without that, so a
      // halt does not stop their pilot.
      const RunDemand& pilot_demand = series.repetitions.empty() ? demand : never_halted;
      series.splitter =
          std::make_unique<const MultilevelSplitting>(model_, properties_[p], accuracy_, seed_, pilot_demand);
      series.pilot_done = !pilot_demand.halted();
    }
    series.update_progress();
  }
}

std::optional<SplittingRepetition> SplittingDriver::run_repetition(size_t property, uint64_t number,
                                                                   const RunDemand& demand) const {
  return series_.at(property).splitter->run_repetition(number, demand);
}

void SplittingDriver::add_repetition(size_t property, SplittingRepetition repetition) {
  series_[property].repetitions.push_back(std::move(repetition));
  series_[property].update_progress();
}

bool SplittingDriver::is_done() const { return std::ranges::none_of(series_, &RepetitionSeries::unfinished); }

double SplittingDriver::progress() const {
  double least = 1;
  for (const RepetitionSeries& series : series_) least = std::min(least, series.progress);
  return least;
}

uint64_t SplittingDriver::runs() const {
  uint64_t runs = 0;
  for (const RepetitionSeries& series : series_) {
    for (const SplittingRepetition& repetition : series.repetitions) runs += repetition.runs;
  }
  return runs;
}

void SplittingDriver::add_to(CheckSnapshot& snapshot) const {
  for (size_t p = 0; p < series_.size(); ++p) snapshot.properties[p].repetitions = series_[p].repetitions;
}

void SplittingDriver::add_to(Summary& summary) const {
  for (size_t p = 0; p < series_.size(); ++p) {
    const RepetitionSeries& series = series_[p];
    if (series.splitter) summary.results[p] = series.splitter->result(series.repetitions);
    for (const SplittingRepetition& repetition : series.repetitions) summary.agent_steps += repetition.agent_steps;
  }
}

}  // namespace crowdcheck::checker
