#include "crowdcheck/plan.h"

#include <utility>

#include "api/requests.h"
#include "app/planning/plan_stream.h"
#include "app/planning/sensor_frame.h"
#include "base/text/typography.h"
#include "options/job_arguments.h"
#include "options/word_parser.h"

namespace crowdcheck::v1 {
namespace {

// Without a user, the request is for a stream.
app::PlanRequest plan_request_for(const Scene& scene, const std::optional<std::string>& user,
                                  const PlanOptions& options) {
  const app::SceneRequest& place = SceneAccess::contents(scene).request;
  options::PlanArguments arguments;
  arguments.stream = !user;
  app::PlannerRequest& planner = arguments.request.planner;
  planner.scene = place.path;
  planner.scene_options = place.options;
  planner.scene_cache = place.cache;
  planner.constraints = request_for(options.constraints);
  planner.user = with_composed_accents(user.value_or(""));
  planner.settings.seed = options.seed;
  planner.speed = options.speed;
  planner.options.runs = options.runs;
  planner.deadline_milliseconds = options.deadline_milliseconds;
  options::add_words(arguments, words_for(scene, options.more));
  if (user && arguments.stream) throw Error("plan() makes one decision; use a Planner in place of --stream");
  return std::move(arguments.request);
}

Vec2 vec2_of(Vector vector) { return {vector.x, vector.y}; }

std::optional<Vec2> vec2_of(const std::optional<Vector>& vector) {
  return vector ? std::optional(vec2_of(*vector)) : std::nullopt;
}

app::SensorFrame frame_of(const View& view) {
  app::SensorFrame frame = {view.time, vec2_of(view.at), vec2_of(view.velocity), {}, {}, view.companions, view.reset};
  if (const Vector* point = view.goal ? std::get_if<Vector>(&*view.goal) : nullptr) {
    frame.goal = vec2_of(*point);
  } else if (view.goal) {
    frame.goal = std::get<std::string>(*view.goal);
  }
  frame.people.reserve(view.people.size());
  for (const Sighting& one : view.people) frame.people.push_back({vec2_of(one.at), vec2_of(one.velocity), one.id});
  return frame;
}

// Adding zero turns -0 into 0, as in the JSON.
Vector public_vector(Vec2 vector) { return {vector.x + 0.0, vector.y + 0.0}; }

Advice public_advice(const planner::Advice& found) {
  Advice advice;
  advice.stop = found.best.move.stops();
  advice.velocity = public_vector(found.best.user_velocity);
  advice.group_velocity = public_vector(found.best.move.velocity);
  advice.probability = found.best.probability();
  advice.interval = {found.best.interval.low, found.best.interval.high};
  advice.arrived = found.arrived;
  advice.no_route = found.no_route;
  return advice;
}

}  // namespace

Advice plan(const Scene& scene, const std::string& user, const PlanOptions& options) {
  return run_call(SceneAccess::contents(scene).files, [&] {
    app::CollectingContext context;
    const app::JobResult<report::PlanReport> result = app::plan(plan_request_for(scene, user, options), context);
    result.rethrow_failure();
    Advice advice = public_advice(result.report.advice);
    advice.party.assign(result.report.party.begin() + 1, result.report.party.end());
    advice.warnings = result.report.warnings;
    advice.json = report::to_json(result.report);
    return advice;
  });
}

struct Planner::Stream {
  Stream(const app::PlanRequest& request, app::CollectingContext& context)
      : planner(request, context), scene_warnings(context.warnings()) {}

  app::PlanStream planner;
  Warnings scene_warnings;  // These are handed over with the first advice.
};

Planner::Planner(const PlanOptions& options) : Planner(Scene::from_text("{}"), options) {}

Planner::Planner(const Scene& place, const PlanOptions& options)
    : stream_(run_call(SceneAccess::contents(place).files, [&] {
        app::CollectingContext context;
        return std::make_unique<Stream>(plan_request_for(place, std::nullopt, options), context);
      })) {}

Planner::Planner(Planner&& other) noexcept = default;
Planner& Planner::operator=(Planner&& other) noexcept = default;
Planner::~Planner() = default;

Advice Planner::advise(const View& view) {
  const report::StreamAnswer answer = run_call({}, [&] {
    return stream_->planner.advise([&](std::span<const Zone> zones) { return app::view_of(frame_of(view), zones); });
  });
  const Warnings& warnings = answer.online_advice.advice.warnings;
  Advice advice = public_advice(answer.online_advice.advice);
  advice.party = answer.online_advice.party;
  advice.warnings = std::exchange(stream_->scene_warnings, {});
  advice.warnings.insert(advice.warnings.end(), warnings.begin(), warnings.end());
  advice.json = report::stream_answer_line(answer);
  return advice;
}

}  // namespace crowdcheck::v1
