#include "checker/ledger.h"

#include <fmt/core.h>

#include <algorithm>

namespace crowdcheck::checker {

void Ledger::Account::add(const Outcome& outcome, size_t lane) {
  const bool success = has_lane(outcome.holds, lane);
  std::optional<uint64_t>& first_of_kind = success ? result.witness : result.counterexample;
  if (!first_of_kind) first_of_kind = result.tally.runs;
  ++result.tally.runs;
  if (success) ++result.tally.successes;
  if (has_lane(outcome.touched_undefined, lane)) ++touched_undefined;
}

Ledger::Ledger(std::span<const logic::Property> properties, const Accuracy& accuracy, Demand& demand)
    : accounts_(properties.size()), demand_(demand), alpha_(accuracy.alpha) {
  for (size_t p = 0; p < properties.size(); ++p) {
    Account& account = accounts_[p];
    account.rule = make_rule(properties[p].threshold, accuracy, account.result.warnings);
    account.result.threshold = properties[p].threshold;
    account.result.name = properties[p].name;
    account.result.query = properties[p].query;
    account.result.method = account.rule->name();
    demand_.set_end(p, account.rule->most_runs());
    open_.push_back(p);
  }
  close_finished_accounts();
}

bool Ledger::take(std::span<const Outcome> outcomes, size_t lane) {
  const auto is_decided = [&](size_t p) { return has_lane(outcomes[p].decided(), lane); };
  if (is_done() || !std::ranges::all_of(open_, is_decided)) return false;
  // The run may have gone on longer for a property that has since finished; that depends on timing, so it is left out.
  uint64_t steps = 0;
  for (const size_t p : open_) {
    accounts_[p].add(outcomes[p], lane);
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
    account.result.complete = account.rule->is_done(account.result.tally);
    if (account.result.complete) demand_.set_end(p, next_run_);
    return account.result.complete;
  });
}

double Ledger::progress() const {
  double least = 1;
  for (const size_t p : open_) least = std::min(least, accounts_[p].rule->progress(accounts_[p].result.tally));
  return least;
}

std::vector<Result> Ledger::results() const {
  std::vector<Result> all;
  for (const Account& account : accounts_) {
    Result& result = all.emplace_back(account.result);
    if (result.complete) {
      result.conclusion = account.rule->conclude(result.tally);
    } else {
      result.conclusion.interval = confidence_sequence(result.tally, alpha_);
      if (result.threshold) result.conclusion.verdict = Verdict::kUndecided;
    }
    if (account.touched_undefined > 0) {
      result.warnings.push_back(fmt::format("in {} of {} runs a comparison had an undefined side and counted as false",
                                            account.touched_undefined, result.tally.runs));
    }
  }
  return all;
}

}  // namespace crowdcheck::checker
