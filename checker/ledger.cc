#include "checker/ledger.h"

#include <fmt/core.h>

#include <algorithm>

#include "checker/splitting/splitter.h"

namespace crowdcheck::checker {

Ledger::Ledger(std::span<const logic::Property> properties, const Accuracy& accuracy, Demand& demand,
               const logic::Timing& timing)
    : accounts_(properties.size()), demand_(demand) {
  for (size_t p = 0; p < properties.size(); ++p) {
    Account& account = accounts_[p];
    account.heading.threshold = properties[p].threshold;
    account.heading.name = properties[p].name;
    account.heading.query = properties[p].query;
    if (!is_split(properties[p], accuracy)) {
      account.inquiry = make_inquiry(properties[p], accuracy, timing, account.heading.warnings);
      open_.push_back(p);
    }
    demand_.set_end(p, account.inquiry ? account.inquiry->most_runs() : 0);
  }
  close_finished_accounts();
}

bool Ledger::take(std::span<const Outcome> outcomes, size_t lane) {
  const auto is_decided = [&](size_t p) { return has_lane(outcomes[p].decided(), lane); };
  if (is_done() || !std::ranges::all_of(open_, is_decided)) return false;
  for (const size_t p : open_) accounts_[p].inquiry->vet(accounts_[p].evidence, outcomes[p], lane);
  // The run may have gone on longer for a property that has since finished. Those steps depend on the timing of
  // threads, so they are not counted.
  uint64_t steps = 0;
  for (const size_t p : open_) {
    Evidence& evidence = accounts_[p].evidence;
    accounts_[p].inquiry->add(evidence, outcomes[p], lane);
    ++evidence.tally.runs;
    if (has_lane(outcomes[p].touched_undefined, lane)) ++evidence.touched_undefined;
    steps = std::max(steps, outcomes[p].agent_steps[lane]);
  }
  agent_steps_ += steps;
  ++next_run_;
  close_finished_accounts();
  return true;
}

void Ledger::close_finished_accounts() {
  std::erase_if(open_, [&](size_t p) {
    Account& account = accounts_[p];
    account.heading.complete = account.inquiry->is_done(account.evidence);
    if (account.heading.complete) demand_.set_end(p, account.evidence.tally.runs);
    return account.heading.complete;
  });
}

double Ledger::progress() const {
  double least = 1;
  for (const size_t p : open_) least = std::min(least, accounts_[p].inquiry->progress(accounts_[p].evidence));
  return least;
}

std::vector<Result> Ledger::results() const {
  std::vector<Result> all;
  for (const auto& [inquiry, evidence, heading] : accounts_) {
    Result& result = all.emplace_back(heading);
    if (!inquiry) continue;
    result.tally = evidence.tally;
    result.witness = evidence.witness;
    result.counterexample = evidence.counterexample;
    inquiry->conclude(evidence, result);
  }
  return all;
}

Snapshot Ledger::snapshot() const {
  Snapshot snapshot{{}, agent_steps_};
  for (const Account& account : accounts_) snapshot.properties.push_back(account.evidence);
  return snapshot;
}

void Ledger::resume(const Snapshot& snapshot) {
  if (snapshot.properties.size() != accounts_.size()) {
    throw Error(
        fmt::format("the saved runs are of {} properties, not {}", snapshot.properties.size(), accounts_.size()));
  }
  uint64_t next_run = 0;
  for (const Evidence& evidence : snapshot.properties) next_run = std::max(next_run, evidence.tally.runs);
  for (size_t p = 0; p < accounts_.size(); ++p) {
    const Inquiry* inquiry = accounts_[p].inquiry.get();
    const Evidence& evidence = snapshot.properties[p];
    const uint64_t runs = evidence.tally.runs;
    const bool fits = inquiry == nullptr
                          ? runs == 0
                          : runs <= std::min(inquiry->most_runs(), kMostRuns) && evidence.touched_undefined <= runs &&
                                inquiry->is_possible(evidence) && (runs == next_run || inquiry->is_done(evidence));
    if (!fits) {
      throw Error(fmt::format("the saved runs of \"{}\" do not fit its query and accuracy", accounts_[p].heading.name));
    }
  }
  for (const size_t p : open_) {
    accounts_[p].evidence = snapshot.properties[p];
    accounts_[p].evidence.repetitions.clear();
  }
  next_run_ = next_run;
  agent_steps_ = snapshot.agent_steps;
  close_finished_accounts();
}

}  // namespace crowdcheck::checker
