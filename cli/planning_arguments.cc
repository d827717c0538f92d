#include "cli/planning_arguments.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "io/files.h"
#include "io/property_files.h"
#include "io/view_json.h"
#include "models/crowd_model.h"
#include "models/learned/learned_model.h"

namespace crowdcheck::cli {
namespace {

constexpr std::string_view kObservedKind = "constant-velocity";

// Someone who is seen to be slower is standing, which says nothing of how fast they walk.
constexpr double kSlowestWalk = 0.3;

template <typename Value>
std::string with_default(std::string_view help, Value value) {
  return fmt::format("{} ({})", help, std::move(value));
}

std::vector<double> read_numbers(std::string_view option, std::string_view text) {
  std::vector<double> numbers;
  for (size_t start = 0, end = 0; end < text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    read_value(option, std::string(trim(text.substr(start, end - start))), numbers.emplace_back());
  }
  return numbers;
}

}  // namespace

void PlanningArguments::declare(OptionTable& table, const OptionSpec& scene, std::string_view deadline) {
  common.declare(table);
  table.begin_section("Scene");
  table.add(scene, path);
  table.add({"--user", "NAME", "The person of the scene who is advised; their group is the party"}, user);
  table.add({"--goal", "X,Y|ZONE", "Where they are going (their goal in the scene)"}, goal);
  table.add({"--set", "KEY=VALUE", "Override a key of the scene; may be repeated"}, scene_options.overrides);
  table.add({"--model", "KIND", with_default("Forecasts the others", "constant-velocity for those who are observed")},
            model_);
  table.add({"--at", "SECONDS", "Start from this time of the tracks (their last)"}, scene_options.at);
  table.add({"--map", "FILE", "Add the walls of a map"}, scene_options.map);
  table.add({"--groups", "FILE", "Who walks with whom in the tracks, or 'none' (inferred)"}, scene_options.groups);
  declare_track_options(table, scene_options.tracks);
  properties.declare(table);
  declare_walker(table);
  declare_search(table, deadline);
}

void PlanningArguments::declare_walker(OptionTable& table) {
  planner::Response& response = options_.response;
  table.begin_section("The user");
  table.add({"--speed", "M/S", with_default("The fastest they walk, unless the scene says", response.speed)}, speed_);
  table.add({"--radius", "METRES", with_default("Of their body, unless the scene says", response.radius)}, radius_);
  table.add({"--lag", "SECONDS", with_default("The time constant of a change of velocity", response.lag_seconds)},
            response.lag_seconds);
  table.add({"--delay", "SECONDS", with_default("Until they begin to follow advice", response.delay_seconds)},
            response.delay_seconds);
  table.add({"--compliance", "SHARE", with_default("How much of a detour they carry out", response.compliance)},
            response.compliance);
  table.add({"--drift", "M/S", with_default("By how much their velocity is off", response.drift)}, response.drift);
}

void PlanningArguments::declare_search(OptionTable& table, std::string_view deadline) {
  planner::MoveSet& moves = options_.moves;
  table.begin_section("Moves");
  table.add({"--directions", "N", with_default("How many directions to try", moves.directions)}, moves.directions);
  table.add({"--speeds", "SHARE,...", with_default("The shares of full speed to try", fmt::join(moves.speeds, ","))},
            speeds_);
  table.add({"--hold", "SECONDS,...", with_default("How long a move is held", fmt::join(moves.hold_seconds, ","))},
            holds_);
  table.add({"--step", "SECONDS", with_default("Between the states that constraints see", options_.step)},
            options_.step);
  table.add({"--horizon", "SECONDS", with_default("Where operators without a bound end", options_.horizon_seconds)},
            options_.horizon_seconds);
  table.begin_section("Statistics");
  table.add({"--tolerance", "T", with_default("The extra risk that still counts as safe", options_.tolerance)},
            options_.tolerance);
  table.add({"--epsilon", "E", with_default("The most by which a probability may be off", options_.epsilon)},
            options_.epsilon);
  table.add({"--alpha", "A", with_default("The risk that an interval misses", options_.alpha)}, options_.alpha);
  table.add({"--runs", "N", "Take this many runs for each move, and ignore the deadline"}, options_.runs);
  table.add({"--deadline", "MS", with_default("The time for one answer", deadline)}, deadline_milliseconds_);
}

planner::Options PlanningArguments::options() const {
  planner::Options options = options_;
  options.seed = common.seed;
  options.response.speed = speed_.value_or(options.response.speed);
  options.response.radius = radius_.value_or(options.response.radius);
  if (!speeds_.empty()) options.moves.speeds = read_numbers("--speeds", speeds_);
  if (!holds_.empty()) options.moves.hold_seconds = read_numbers("--hold", holds_);
  if (deadline_milliseconds_) options.deadline_seconds = *deadline_milliseconds_ / 1000;
  planner::validate(options);
  return options;
}

planner::Constraints PlanningArguments::constraints() const {
  if (!properties.files.empty() || !properties.queries.empty()) {
    return {io::property_sources(properties.files, properties.queries), properties.parse_options()};
  }
  // As the library would import it, so that no file in the working directory stands in for it.
  return {{io::import_properties("planning", {"library:", ""})}, properties.parse_options()};
}

LoadedScene PlanningArguments::load(Warnings& warnings) const {
  require_no_properties_at(path, "scene");
  const std::shared_ptr<const Source> source = io::read_source(path);
  io::SceneOptions options = scene_options;
  options.for_networks = is_learned_kind(model_);
  Scene scene = io::read_scene(source, options, warnings);
  for (Person& person : scene.people) {
    if (radius_ && person.name == user) person.radius = Distribution::fixed(*radius_);
  }
  // The people of a scene, observed ones too, have a place in its text.
  const bool from_tracks = std::ranges::any_of(
      scene.people, [&](const Person& person) { return person.observed && person.where.source != source; });
  return {std::move(scene), from_tracks};
}

Scene PlanningArguments::empty_floor(Warnings& warnings) const {
  io::SceneOptions options = scene_options;
  options.tracks = {};
  options.for_networks = is_learned_kind(model_);
  return io::read_scene(io::make_source("the empty floor", "{}"), options, warnings);
}

std::string PlanningArguments::forecast_kind(const Scene& scene, bool observed) const {
  if (!model_.empty()) {
    const std::vector<std::string> kinds = model_kinds();
    if (std::ranges::count(kinds, model_) > 0) return model_;
    throw Error(fmt::format("--model must be one of {}, not '{}'{}", fmt::join(kinds, ", "), model_,
                            did_you_mean(model_, kinds)));
  }
  const bool is_set = std::ranges::any_of(scene_options.overrides, [](std::string_view assignment) {
    return trim(assignment.substr(0, assignment.find('='))) == "model.kind";
  });
  return observed && !is_set && scene.kind == Scene().kind ? std::string(kObservedKind) : scene.kind;
}

std::optional<planner::Destination> PlanningArguments::destination(const Scene& scene) const {
  if (goal.empty()) return std::nullopt;
  if (goal.find(',') == std::string::npos || std::ranges::count(scene.zones, goal, &Zone::name) > 0) {
    return io::zone_destination(goal, scene.zones);
  }
  const std::vector<double> point = read_numbers("--goal", goal);
  if (point.size() != 2 || std::max(std::abs(point[0]), std::abs(point[1])) > kCoordinateRange.most) {
    throw Error(fmt::format("--goal needs a zone, or X,Y within {:g} m of 0, not '{}'", kCoordinateRange.most, goal));
  }
  return planner::Destination::at({point[0], point[1]});
}

double PlanningArguments::speed_in(const Scene& scene) const {
  const auto person = std::ranges::find(scene.people, user, &Person::name);
  if (speed_ || person == scene.people.end()) return speed_.value_or(options_.response.speed);
  if (person->goals.empty() && !person->direction) {
    const double speed = std::min(norm(person->velocity.centre()), kSpeedRange.most);
    if (speed >= kSlowestWalk) return speed;
    if (person->observed) return options_.response.speed;
  }
  if (person->speed.centre() == 0) throw Error(person->where, fmt::format("'{}' has a speed of 0; use --speed", user));
  return person->speed.centre();
}

}  // namespace crowdcheck::cli
