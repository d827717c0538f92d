#include "checker/check.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "checker/cluster/follower.h"
#include "checker/cluster/serialisation.h"
#include "checker/execution_context.h"
#include "checker/scheduling/dispatcher.h"
#include "checker/scheduling/local_pipeline.h"

namespace crowdcheck::checker {
namespace {

// Returns the number of threads of each rank. A follower gets only its own.
std::vector<int> gather_thread_counts(Cluster* cluster, int own) {
  std::vector<int> threads = {own};
  if (cluster == nullptr) return threads;
  cluster->gather_and_broadcast(pack(own), [&](std::span<const std::string> contributions) {
    for (const std::string& contribution : contributions.subspan(1)) threads.push_back(unpack<int>(contribution));
    return "";
  });
  return threads;
}

// Snapshots are saved from the progress timer's thread, so that they are saved even while every worker is in a long
// run.
Options with_checkpointing(Options options, CheckpointSink* checkpoint_sink, CheckState& check_state) {
  if (checkpoint_sink == nullptr) return options;
  options.on_progress = [checkpoint_sink, &check_state,
                         report = std::move(options.on_progress)](const Progress& progress) {
    if (report) report(progress);
    if (checkpoint_sink->wants_snapshot()) checkpoint_sink->save(check_state.snapshot(), progress.seconds);
  };
  return options;
}

// Returns why sampling stopped.
StopReason collect_samples(CheckState& check_state, const Options& options, const ExecutionContext& context,
                           std::span<const int> threads) {
  const Options timer_options = with_checkpointing(options, context.checkpoint_sink, check_state);
  ProgressTimer timer(timer_options, check_state.demand);
  check_state.splitting_driver.run_pilots(check_state.demand);
  if (!context.adds_runs) return check_state.is_done() ? StopReason::kFinished : StopReason::kModelChanged;
  // Within one process, blocks do not go through the dispatcher's thread, and so can be forty times shorter.
  if (context.cluster == nullptr && !check_state.accumulator.is_done()) {
    run_local_pipeline(check_state.make_runner, threads[0], check_state.demand, check_state.accumulator, timer,
                       &check_state.results_mutex);
  }
  const bool interrupted =
      dispatch_tasks(check_state, threads, context.cluster, timer) || check_state.demand.interrupted();
  if (check_state.is_done()) return StopReason::kFinished;
  return interrupted ? StopReason::kInterrupted : StopReason::kTimeLimit;
}

FinalState run_as_lead(CheckState& check_state, const Options& options, const ExecutionContext& context,
                       std::span<const int> threads) {
  if (context.resume_from != nullptr) check_state.resume(*context.resume_from);
  const Stopwatch stopwatch;
  FinalState final_state;
  final_state.stopped = collect_samples(check_state, options, context, threads);
  final_state.seconds = stopwatch.seconds();
  final_state.threads = std::reduce(threads.begin(), threads.end());
  if (context.cluster != nullptr || context.checkpoint_sink != nullptr) final_state.snapshot = check_state.snapshot();
  if (context.cluster != nullptr) context.cluster->send_to_followers(MessageTag::kFinalState, pack(final_state));
  if (context.checkpoint_sink != nullptr)
    context.checkpoint_sink->save(std::move(final_state.snapshot), final_state.seconds);
  return final_state;
}

FinalState run_as_follower(CheckState& check_state, const Options& options, Cluster& cluster, int threads) {
  const ProgressTimer timer(options, check_state.demand);
  check_state.splitting_driver.run_pilots(check_state.demand);
  FinalState final_state = run_follower(check_state, threads, cluster);
  check_state.resume(final_state.snapshot);
  check_state.splitting_driver.run_pilots(check_state.demand);
  return final_state;
}

}  // namespace

Summary check(const Model& model, const Model* baseline, std::span<const logic::Property> properties,
              const Options& options, const ExecutionContext& context) {
  validate(options);
  CheckState check_state(model, baseline, properties, options);
  const std::vector<int> threads = gather_thread_counts(context.cluster, options.threads.value_or(default_threads()));
  const FinalState final_state = context.cluster == nullptr || context.cluster->is_lead()
                                     ? run_as_lead(check_state, options, context, threads)
                                     : run_as_follower(check_state, options, *context.cluster, threads[0]);
  Summary summary = check_state.summary();
  summary.stopped = final_state.stopped;
  summary.seconds = final_state.seconds;
  summary.threads = final_state.threads;
  return summary;
}

Summary check(const Model& model, std::span<const logic::Property> properties, const Options& options) {
  return check(model, nullptr, properties, options, {});
}

Summary check(const Model& model, const Model& baseline, std::span<const logic::Property> properties,
              const Options& options) {
  return check(model, &baseline, properties, options, {});
}

double horizon_seconds(const Model& model, const Model* baseline, std::span<const logic::Property> properties) {
  double longest = 0;
  for (const logic::Property& property : properties) {
    longest = std::max(longest,
                       PropertyEvaluator(property, model, baseline != nullptr ? *baseline : model).horizon_seconds());
  }
  return longest;
}

}  // namespace crowdcheck::checker
