#include "crowdcheck/plan.h"

#include <utility>

#include "api/call.h"
#include "api/documents.h"

namespace crowdcheck::v1 {
namespace {

cli::Host run_plan(const Scene& scene, const PlanOptions& options, const Arguments& mode) {
  Call call("plan");
  call.add(scene);
  call.add(options.constraints);
  call.add(mode);
  call.add("--seed", options.seed);
  call.add("--speed", options.speed);
  call.add("--runs", options.runs);
  call.add("--deadline", options.deadline_milliseconds);
  call.add(options.more);
  call.run();
  return std::move(call.host);
}

}  // namespace

Advice plan(const Scene& scene, const std::string& user, const PlanOptions& options) {
  return advice_from(run_plan(scene, options, {"--user", user}).output);
}

struct Planner::Stream {
  cli::Host host;
};

Planner::Planner(const PlanOptions& options) : Planner(Scene::from_text("{}"), options) {}

Planner::Planner(const Scene& place, const PlanOptions& options)
    : stream_(std::make_unique<Stream>(Stream{run_plan(place, options, {"--stream"})})) {}

Planner::Planner(Planner&& other) noexcept = default;
Planner& Planner::operator=(Planner&& other) noexcept = default;
Planner::~Planner() = default;

Advice Planner::advise(const View& view) {
  Advice advice = advice_from(with_public_errors([&] { return stream_->host.stream(view_line(view)); }));
  // Those about the scene come with the first advice.
  const Warnings earlier = std::exchange(stream_->host.warnings, {});
  advice.warnings.insert(advice.warnings.begin(), earlier.begin(), earlier.end());
  return advice;
}

}  // namespace crowdcheck::v1
