#include "checker/check.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "checker/cluster/follower.h"
#include "checker/cluster/wire.h"
#include "checker/course.h"
#include "checker/dispatcher.h"
#include "checker/sampler.h"

namespace crowdcheck::checker {
namespace {

// Returns the number of threads of each rank. A follower gets only its own.
std::vector<int> muster_threads(Cluster* cluster, int own) {
  std::vector<int> threads = {own};
  if (cluster == nullptr) return threads;
  cluster->consult(pack(own), [&](std::span<const std::string> opinions) {
    for (const std::string& opinion : opinions.subspan(1)) threads.push_back(unpack<int>(opinion));
    return "";
  });
  return threads;
}

// Snapshots are saved from the progress timer's thread, so that they are saved even while every worker is in a long
// run.
Options with_keeping(Options options, Keeper* keeper, Work& work) {
  if (keeper == nullptr) return options;
  options.on_progress = [keeper, &work, report = std::move(options.on_progress)](const Progress& progress) {
    if (report) report(progress);
    if (keeper->wants_snapshot()) keeper->keep(work.snapshot(), progress.seconds);
  };
  return options;
}

// Returns why sampling stopped.
StopReason gather_evidence(Work& work, const Options& options, const Course& course, std::span<const int> threads) {
  const Options watched = with_keeping(options, course.keeper, work);
  Watch watch(watched, work.demand);
  work.repeater.fly_pilots(work.demand);
  if (!course.adds_runs) return work.is_done() ? StopReason::kFinished : StopReason::kModelChanged;
  // Within one process, blocks do not go through the dispatcher's thread, and so can be forty times shorter.
  if (course.cluster == nullptr && !work.ledger.is_done()) {
    sample(work.make_runner, threads[0], work.demand, work.ledger, watch, &work.books);
  }
  const bool interrupted = dispatch(work, threads, course.cluster, watch) || work.demand.interrupted();
  if (work.is_done()) return StopReason::kFinished;
  return interrupted ? StopReason::kInterrupted : StopReason::kTimeLimit;
}

Ending end_as_lead(Work& work, const Options& options, const Course& course, std::span<const int> threads) {
  if (course.resume != nullptr) work.resume(*course.resume);
  const Stopwatch stopwatch;
  Ending ending;
  ending.stopped = gather_evidence(work, options, course, threads);
  ending.seconds = stopwatch.seconds();
  ending.threads = std::reduce(threads.begin(), threads.end());
  if (course.cluster != nullptr || course.keeper != nullptr) ending.snapshot = work.snapshot();
  if (course.cluster != nullptr) course.cluster->send_to_followers(Topic::kEnding, pack(ending));
  if (course.keeper != nullptr) course.keeper->keep(std::move(ending.snapshot), ending.seconds);
  return ending;
}

Ending end_as_follower(Work& work, const Options& options, Cluster& cluster, int threads) {
  const Watch watch(options, work.demand);
  work.repeater.fly_pilots(work.demand);
  Ending ending = follow(work, threads, cluster);
  work.resume(ending.snapshot);
  work.repeater.fly_pilots(work.demand);
  return ending;
}

}  // namespace

Summary check(const Model& model, const Model* baseline, std::span<const logic::Property> properties,
              const Options& options, const Course& course) {
  validate(options);
  Work work(model, baseline, properties, options);
  const std::vector<int> threads = muster_threads(course.cluster, options.threads.value_or(default_threads()));
  const Ending ending = course.cluster == nullptr || course.cluster->is_lead()
                            ? end_as_lead(work, options, course, threads)
                            : end_as_follower(work, options, *course.cluster, threads[0]);
  Summary summary = work.summary();
  summary.stopped = ending.stopped;
  summary.seconds = ending.seconds;
  summary.threads = ending.threads;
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
    longest = std::max(longest, Judge(property, model, baseline != nullptr ? *baseline : model).horizon_seconds());
  }
  return longest;
}

}  // namespace crowdcheck::checker
