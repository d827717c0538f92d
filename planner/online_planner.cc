#include "planner/online_planner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace crowdcheck::planner {
namespace {

// This is less than the tracker's default, so that it follows a turn at once. The noise of worse sensors shows up as
// larger innovations, which are the errors of the tracker's predictions.
constexpr double kSensorNoiseMetres = 0.025;

// Someone unseen for longer has more likely left the view than been missed, so the party need not walk round them.
constexpr double kMaxUnseenSeconds = 0.9;

constexpr int64_t kUserNumber = 0;  // The tracker numbers people from 1.

// A view that is at most this much older than the last one came out of order. An older one means that the clock was set
// back.
constexpr double kOutOfOrderSeconds = 1;

// The last advice and position are ignored after a longer gap between views.
constexpr double kForgetSeconds = 2;

constexpr size_t kMaxCompanions = 50;

// The time that kLanes runs of three seconds take on a fast machine.
double expected_batch_seconds(double people) { return 60e-9 * (200 + people * (120 + people)); }

void validate_view(const View& view) {
  const auto within = [](Vec2 vector, NumberRange range) {
    return std::abs(vector.x) <= range.most && std::abs(vector.y) <= range.most;
  };
  if (!std::isfinite(view.time)) throw Error("the time is not a finite number");
  if (!within(view.position, kCoordinateRange)) throw Error("the user's position is out of range");
  if (!within(view.velocity.value_or(Vec2{}), kVelocityRange)) throw Error("the user's velocity is out of range");
  if (view.goal && view.goal->is_point && !within(view.goal->point(), kCoordinateRange))
    throw Error("the goal is out of range");
  for (const Detection& person : view.people) {
    if (!within(person.position, kCoordinateRange)) throw Error("a person's position is out of range");
  }
  if (view.companions && view.companions->size() > kMaxCompanions) {
    throw Error(fmt::format("a party may have at most {} companions", kMaxCompanions));
  }
}

bool is_declared_companion(const View& view, const std::string& id) {
  return view.companions && !id.empty() && std::ranges::count(*view.companions, id) > 0;
}

// Keeps the `max_count` items that are closest by `distance`, in their order, and returns how many were dropped.
template <typename Item, typename Distance>
size_t keep_closest(std::vector<Item>& items, size_t max_count, Distance distance) {
  if (items.size() <= max_count) return 0;
  std::vector<std::pair<double, size_t>> order;
  order.reserve(items.size());
  for (const Item& item : items) order.emplace_back(distance(item), order.size());
  std::ranges::nth_element(order, order.begin() + static_cast<std::ptrdiff_t>(max_count));
  order.resize(max_count);
  std::ranges::sort(order, {}, &std::pair<double, size_t>::second);
  std::vector<Item> kept;
  kept.reserve(max_count);
  for (const auto& entry : order) kept.push_back(std::move(items[entry.second]));
  std::swap(items, kept);
  return kept.size() - max_count;
}

// Makes the person to simulate from a tracked one. Someone whose moves the tracker has predicted badly is expected to
// stay erratic. A few frames say little, so the crowd's mean innovation counts as much as their own.
Person person_from_track(const PersonTrace& trace, double crowd_innovation) {
  constexpr double kWanderSafetyFactor = 1.3;
  constexpr double kMaxVelocityError = 0.5;  // In m/s. It is the error for someone seen only once.
  Person person;
  person.at = RandomVec2::fixed(trace.position);
  person.velocity = RandomVec2::fixed(clamp_length(trace.velocity, kSpeedRange.most));
  person.observed = true;
  person.wander_factor =
      kWanderSafetyFactor * std::min(std::sqrt(0.1 + (trace.normalised_innovation + crowd_innovation) / 2), 3.0);
  person.position_error = std::sqrt(trace.covariance.position);
  person.velocity_error = std::min(person.wander_factor * std::sqrt(trace.covariance.velocity), kMaxVelocityError);
  return person;
}

double mean_innovation(std::span<const PersonTrace> traces) {
  double sum = 1;
  double count = 1;
  for (const PersonTrace& trace : traces) {
    if (trace.detections < 3) continue;
    sum += std::min(trace.normalised_innovation, 9.0);
    ++count;
  }
  return sum / count;
}

// The planner does not avoid companions, so the user would walk into a stranger who was taken for one. A companion must
// therefore have been tracked for a second, and be moving like the user.
bool moves_with_user(const PersonTrace& trace, Vec2 at, Vec2 velocity, bool grouped) {
  return trace.age_seconds >= 1 && norm(trace.velocity - velocity) < 0.6 &&
         (grouped || norm(trace.position - at) < 1.5);
}

// Names that the planner makes up begin with '#', and with more of them if a given id does.
std::string generated_name_prefix(std::span<const PersonTrace> traces) {
  std::string prefix = "#";
  for (const PersonTrace& trace : traces) {
    while (trace.id.starts_with(prefix)) prefix += '#';
  }
  return prefix;
}

}  // namespace

OnlinePlanner::OnlinePlanner(Scene environment, Constraints constraints, PlannerOptions options)
    : planner_(std::move(environment), std::move(constraints), std::move(options)) {}

// The most people that can be simulated if ten batches are to fit before the deadline. Ten are enough to choose a move
// and to give a rough probability.
size_t OnlinePlanner::max_people_in_time(const Deadline& deadline) const {
  constexpr size_t kMinPeople = 8;
  const double allowed = deadline.seconds_until(1) / 10;
  if (std::isinf(allowed)) return kMaxPeople;
  size_t people = kMinPeople;
  while (slowness_ * expected_batch_seconds(1.1 * static_cast<double>(people)) < allowed) people += 1 + people / 10;
  return people;
}

OnlineAdvice OnlinePlanner::advise(const View& view, const Deadline& deadline) {
  validate_view(view);
  OnlineAdvice answer;
  const double elapsed = view.time - carried_.time.value_or(view.time);
  if (!view.reset && elapsed < 0 && elapsed >= -kOutOfOrderSeconds) {
    throw Error(fmt::format("the time {} is before the last one, {}; set \"reset\" to begin a new walk", view.time,
                            *carried_.time));
  }
  CarriedState carried = view.reset || elapsed < 0 ? CarriedState() : carried_;
  if (!carried.time) carried.tracker = Tracker({.noise = kSensorNoiseMetres});
  if (!view.reset) carried.goal = carried_.goal;
  if (view.goal) carried.goal = view.goal;
  if (!carried.goal) throw Error("there is no goal yet; the first view of a walk needs one");

  // Tracking is cheaper than simulating, so more people are tracked than simulated. Their velocities are then known by
  // the time that they come near.
  const size_t max_count = max_people_in_time(deadline);
  std::vector<const Detection*> seen;
  seen.reserve(view.people.size());
  for (const Detection& person : view.people) seen.push_back(&person);
  answer.people_dropped = keep_closest(seen, 2 * max_count + kMaxCompanions, [&](const Detection* person) {
    return is_declared_companion(view, person->id)
               ? -1
               : dot(person->position - view.position, person->position - view.position);
  });
  std::vector<Detection> detections;
  detections.reserve(seen.size());
  for (const Detection* person : seen) detections.push_back(*person);
  carried.tracker.update(view.time, detections);

  const bool recent = carried.time && elapsed <= kForgetSeconds;
  if (!recent) carried.advised_velocity.reset();
  const Vec2 moved = recent && elapsed > 0 ? (view.position - carried.position) / elapsed
                     : recent              ? carried.velocity
                                           : Vec2{};
  carried.velocity = view.velocity.value_or(norm(moved) <= kSpeedRange.most ? moved : Vec2{});
  carried.position = view.position;

  Situation situation = situation_from(view, carried, max_count, answer);
  situation.time = view.time;
  Warnings warnings = std::move(answer.advice.warnings);
  if (!view.reset && elapsed < 0) warnings.emplace_back("the time ran backwards, so the past was forgotten");
  answer.advice = planner_.decide(situation, carried.decision_number++, deadline);
  answer.advice.warnings.insert(answer.advice.warnings.end(), warnings.begin(), warnings.end());

  // The groups are updated last, when nothing can throw any more. So advice rests on the groups of the previous view.
  update_groups(view, carried);
  carried.time = view.time;

  // The slowness is a moving average, because one slow frame says little. Such a frame still counts, as at most four
  // times the average, because missing a deadline costs more than leaving people out.
  const double slowness =
      answer.advice.seconds_per_batch / expected_batch_seconds(static_cast<double>(situation.people.size()));
  slowness_ += 0.3 * (std::min(slowness, 4 * slowness_) - slowness_);
  carried.party = answer.party;
  carried.advised_velocity = answer.advice.best.move.velocity;
  carried_ = std::move(carried);
  return answer;
}

void OnlinePlanner::update_groups(const View& view, const CarriedState& carried) {
  if (view.time == carried.time) return;
  if (!carried.time) groups_ = GroupFinder();
  std::vector<IdentifiedPosition> people;
  for (const PersonTrace& trace : carried.tracker.traces()) {
    if (trace.unseen_seconds == 0) people.push_back({static_cast<int64_t>(trace.number), trace.position});
  }
  if (!view.companions) people.push_back({kUserNumber, view.position});
  groups_.update(view.time, people);
}

Situation OnlinePlanner::situation_from(const View& view, const CarriedState& carried, size_t max_count,
                                        OnlineAdvice& answer) const {
  const std::string prefix = generated_name_prefix(carried.tracker.traces());
  const double crowd_innovation = mean_innovation(carried.tracker.traces());
  std::map<int64_t, int64_t> leaders;  // For each person in a group, the lowest number in that group.
  for (const std::vector<int64_t>& group : groups_.groups()) {
    if (!carried.time) break;
    for (const int64_t number : group) leaders[number] = group.front();
  }
  Situation situation = {
      {{prefix + "user", view.position, carried.velocity, planner_.options().response.radius, {}, {}}},
      *carried.goal,
      {},
      {},
      carried.advised_velocity};
  std::vector<const PersonTrace*> others;
  const auto id_of = [&](const PersonTrace& trace) {
    return trace.id.empty() ? prefix + std::to_string(trace.number) : trace.id;
  };
  // If a person's id is also the name of a zone, the constraints see the zone, and the person gets another name.
  const auto name_of = [&](const PersonTrace& trace) {
    const bool taken =
        trace.id == "everyone" || std::ranges::count(planner_.environment().zones, trace.id, &Zone::name) > 0;
    return taken ? prefix + "id " + trace.id : id_of(trace);
  };
  for (const PersonTrace& trace : carried.tracker.traces()) {
    const auto leader = leaders.find(static_cast<int64_t>(trace.number));
    const bool grouped = leader != leaders.end() && leader->second == kUserNumber;
    // A borderline companion would join and leave from frame to frame, so one stays in the party for as long as they
    // move with the user.
    const bool inferred = !view.companions && (grouped || std::ranges::count(carried.party, id_of(trace)) > 0) &&
                          moves_with_user(trace, view.position, carried.velocity, grouped);
    if ((inferred && answer.party.size() < kMaxCompanions) || is_declared_companion(view, trace.id)) {
      const Person person = person_from_track(trace, crowd_innovation);
      situation.party.push_back(
          {name_of(trace), trace.position, person.velocity.centre(), person.radius.centre(), {}, {}});
      answer.party.push_back(id_of(trace));
    } else if (trace.unseen_seconds <= kMaxUnseenSeconds) {
      others.push_back(&trace);
    }
  }
  const auto in_view = [&] {
    return static_cast<size_t>(std::ranges::count(others, 0.0, &PersonTrace::unseen_seconds));
  };
  answer.people_dropped += in_view();
  keep_closest(others, max_count, [&](const PersonTrace* trace) { return norm(trace->position - view.position); });
  answer.people_dropped -= in_view();
  for (const PersonTrace* trace : others) {
    Person& person = situation.people.emplace_back(person_from_track(*trace, crowd_innovation));
    person.name = name_of(*trace);
    const auto leader = leaders.find(static_cast<int64_t>(trace->number));
    if (leader != leaders.end()) person.group = fmt::format("{}group{}", prefix, leader->second);
  }
  for (const std::string& id : view.companions.value_or(std::vector<std::string>{})) {
    if (std::ranges::count(answer.party, id) > 0) continue;
    answer.advice.warnings.push_back(fmt::format("companion '{}' is not in view", id));
  }
  return situation;
}

}  // namespace crowdcheck::planner
