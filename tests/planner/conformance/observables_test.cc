// For every kind of model, compares each function of the vocabulary with a plain computation from the replayed run.

#include <fmt/core.h>

#include <cmath>
#include <functional>
#include <numbers>

#include "logic/offline/offline_monitor.h"
#include "simulator/geometry/walls.h"
#include "tests/planner/conformance/conformance.h"

namespace crowdcheck::conformance {
namespace {

using PersonStates = std::vector<PersonState>;
using PersonRef = const PersonState&;

constexpr double kNever = std::numeric_limits<double>::infinity();

Vec2 position_of(PersonRef one) { return {one.x, one.y}; }
Vec2 velocity_of(PersonRef one) { return {one.vx, one.vy}; }
double centre_distance(PersonRef a, PersonRef b) { return norm(position_of(a) - position_of(b)); }
double gap_between(PersonRef a, PersonRef b) { return centre_distance(a, b) - a.radius - b.radius; }
bool in_same_group(PersonRef a, PersonRef b) { return a.id == b.id || (!a.group.empty() && a.group == b.group); }

double time_to_touch(PersonRef a, PersonRef b) {
  if (gap_between(a, b) <= 0) return 0;
  const Vec2 offset = position_of(b) - position_of(a);
  const Vec2 closing = velocity_of(a) - velocity_of(b);
  const double ahead = dot(offset, unit(closing));
  const double spare = std::pow(a.radius + b.radius, 2) - std::pow(cross(offset, unit(closing)), 2);
  return ahead > 0 && spare >= 0 ? (ahead - std::sqrt(spare)) / norm(closing) : kNever;
}

// The values that expressions in `p` should have for one person at one state.
class ReferenceObservables {
 public:
  ReferenceObservables(const Scene& scene, const PersonStates& people, PersonRef person)
      : scene_(scene), walls_(scene.walls, scene.obstacles), people_(people), p_(person) {}

  [[nodiscard]] std::vector<std::pair<std::string, double>> values() const {
    constexpr double kPi = std::numbers::pi;
    const Shape& hall = scene_.zones[0].shape;
    const double party = sum([&](PersonRef q) { return in_same_group(p_, q); });
    const auto party_mean = [&](auto value) {
      return sum([&](PersonRef q) { return in_same_group(p_, q) ? value(q) : 0; }) / party;
    };
    const Vec2 centroid = {party_mean([](PersonRef q) { return q.x; }), party_mean([](PersonRef q) { return q.y; })};
    const double spread = std::max(norm(position_of(p_) - centroid), -least([&](PersonRef, PersonRef q) {
                                     return in_same_group(p_, q) ? -norm(position_of(q) - centroid) : 0;
                                   }));
    const auto of_strangers = [](auto measure) {
      return [measure](PersonRef a, PersonRef b) { return in_same_group(a, b) ? kNever : measure(a, b); };
    };
    return {
        {"x(p)", p_.x},
        {"y(p)", p_.y},
        {"vx(p)", p_.vx},
        {"vy(p)", p_.vy},
        {"speed(p)", norm(velocity_of(p_))},
        {"x(group(p))", centroid.x},
        {"vy(group(p))", party_mean([](PersonRef q) { return double{q.vy}; })},
        {"dist(p, point(1, 2))", norm(position_of(p_) - Vec2{1, 2})},
        {"dist(p, person(\"ann\"))", centre_distance(p_, people_.front())},
        {"dist(p, hall)", distance(Circle{position_of(p_), 0}, hall)},
        {"nearest(p)", least(centre_distance)},
        {"nearest(p, strangers(p))", least(of_strangers(centre_distance))},
        {"gap(p)", least(gap_between)},
        {"gap(p, strangers(p))", least(of_strangers(gap_between))},
        {"wall_gap(p)", walls_.clearance(position_of(p_)) - p_.radius},
        {"min(ttc(p), 20)", std::min(least(time_to_touch), 20.0)},
        {"min(ttc(p, strangers(p)), 20)", std::min(least(of_strangers(time_to_touch)), 20.0)},
        {"count(q in group(p): inside(p, hall))", contains(hall, position_of(p_)) ? party : 0},
        {"count(q in group(p): arrived(p))", p_.arrived ? party : 0},
        {"count(q in everyone: present(q))", sum([](PersonRef) { return 1; })},
        {"count(q in everyone: among(q, companions(p)))", party - 1},
        {"size(companions(p))", party - 1},
        {"spread(group(p))", spread},
        {"density(hall)", sum([&](PersonRef q) { return contains(hall, position_of(q)); }) / area(hall)},
        {"density(p)", sum([&](PersonRef q) { return centre_distance(p_, q) <= 1; }) / kPi},
        {"density(p, 2)", sum([&](PersonRef q) { return centre_distance(p_, q) <= 2; }) / (4 * kPi)},
        {"pressure(p) / 1000", contact_force_newtons() / 1000},
        {"pressure(p) / 2000", p_.pressure / 2000},
    };
  }

 private:
  [[nodiscard]] double sum(const std::function<double(PersonRef)>& value) const {
    double total = 0;
    for (PersonRef q : people_) total += value(q);
    return total;
  }

  [[nodiscard]] double least(const std::function<double(PersonRef, PersonRef)>& measure) const {
    double found = kNever;
    for (PersonRef q : people_) found = q.id == p_.id ? found : std::min(found, measure(p_, q));
    return found;
  }

  [[nodiscard]] double contact_force_newtons() const {
    const double others = sum([&](PersonRef q) {
      return q.id == p_.id || walls_.is_line_of_sight_blocked(position_of(p_), position_of(q))
                 ? 0
                 : std::max(-gap_between(p_, q), 0.0);
    });
    return scene_.parameters.contact.stiffness * (others + walls_.total_overlap({position_of(p_), p_.radius}));
  }

  const Scene& scene_;
  Walls walls_;
  const PersonStates& people_;
  PersonRef p_;
};

TEST_P(Conformance, TheReferenceCoversTheWholeVocabulary) {
  const PersonStates people = replay(0).front();
  std::string all(kSensedMeasures);
  for (const auto& [expression, value] : ReferenceObservables(scene_, people, people[0]).values())
    all += " " + expression;
  for (const logic::Function& function : model_->vocabulary().functions()) {
    EXPECT_THAT(all, testing::ContainsRegex("[ (]" + function.name + (function.parameters.empty() ? " " : "\\(")));
  }
}

TEST_P(Conformance, FormulasSeeWhatTheReplayShows) {
  constexpr size_t kLane = 7;
  const std::vector<PersonStates> states = replay(kLane);
  const std::unique_ptr<Batch> batch = model_->make_batch();
  batch->start(kSeed, 0, kAllLanes, kLastState);
  for (size_t state = 0; state < states.size(); ++state) {
    if (state > 0) batch->advance(kAllLanes);
    if (state % 20 != 0) continue;
    // People of a crowd have no names, so each is picked out by their position.
    std::string text;
    std::vector<std::pair<std::string, double>> expected;
    for (PersonRef one : states[state]) {
      for (const auto& [expression, value] : ReferenceObservables(scene_, states[state], one).values()) {
        text += fmt::format("max(p in everyone: {} - 1e6 * max(dist(p, point({}, {})) - 0.01, 0)) > 0;\n", expression,
                            one.x, one.y);
        expected.emplace_back(fmt::format("{} of {} at state {}", expression, one.id, state), value);
      }
    }
    const std::vector<logic::Property> properties = parse(text);
    for (size_t k = 0; k < expected.size(); ++k) {
      logic::OfflineMonitor offline_monitor(properties[k].formula, {kLanes, scene_.step, std::nullopt});
      offline_monitor.append(batch->state(), 0);
      EXPECT_NEAR(offline_monitor.evaluate(kLane).robustness.value_or(NAN), expected[k].second, 1e-3)
          << expected[k].first;
    }
  }
}

}  // namespace
}  // namespace crowdcheck::conformance
