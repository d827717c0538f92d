#include "models/field/field_model.h"

#include <algorithm>
#include <cmath>

#include "models/field/exit_probabilities.h"
#include "models/sfm/sfm_model.h"
#include "simulator/motion_state.h"
#include "simulator/population/population_sampler.h"

namespace crowdcheck {
namespace {

constexpr double kWaypointDistanceMetres = 10;  // This is more than anyone covers between two readings of the field.

// The field that leads to one of a role's goals.
struct FieldToGoal {
  const Goal* goal = nullptr;  // The goal is the site's, so it is relative to the site's origin.
  std::shared_ptr<const VelocityField> field;
};

// The fields decide where observed people go, so the destinations must not steer them too.
Scene without_destinations(Scene scene) {
  scene.destinations.clear();
  return scene;
}

class FieldModel final : public SfmModel {
 public:
  FieldModel(const Scene& scene, std::shared_ptr<const LearnedPlace> place, Warnings& warnings)
      : SfmModel(without_destinations(scene), warnings),
        place_(std::move(place)),
        exit_probabilities_(exit_probabilities(scene, *place_)) {
    if (std::ranges::any_of(exit_probabilities_,
                            [](const std::vector<double>& probabilities) { return !probabilities.empty(); })) {
      for (const EndpointRegion& exit : place_->exits()) exit_fields_.push_back(place_->field_to(exit.shape));
    }
    std::vector<Shape> regions;
    for (const Role& role : site().roles()) {
      std::vector<FieldToGoal>& fields = goal_fields_.emplace_back();
      for (const Goal& goal : role.traits->goals) {
        if (!goal.zone && !goal.point.is_fixed()) continue;
        const Shape region =
            goal.zone ? scene.zones[*goal.zone].shape : translated(region_of(goal, {}), site().origin());
        if (std::ranges::count(regions, region) == 0) {
          if (regions.size() == kMaxGoalFields) continue;
          regions.push_back(region);
        }
        fields.push_back({&goal, place_->field_to(region)});
      }
    }
  }

  // Returns the field for the leg that a person is on, or null on the way to a `via` point.
  [[nodiscard]] const VelocityField* field_for(int role, const DriveState& drive, size_t lane) const {
    for (const auto& [goal, field] : goal_fields_[static_cast<size_t>(role)]) {
      const bool to_point =
          drive.target_radius[lane] >= 0 && norm(drive.target.get(lane) - goal->point.centre()) < 1e-3;
      if (goal->zone ? drive.target_zone[lane] == *goal->zone : to_point) return field.get();
    }
    return nullptr;
  }

  // Draws a person's exit and returns its field, or null if they go their own way.
  [[nodiscard]] const VelocityField* draw_exit_field(size_t person, RandomStream random) const {
    double rest = random.uniform();
    for (size_t exit = 0; exit < exit_probabilities_[person].size(); ++exit) {
      rest -= exit_probabilities_[person][exit];
      if (rest < 0) return exit_fields_[exit].get();
    }
    return nullptr;
  }

 private:
  [[nodiscard]] std::unique_ptr<ObserverBatch> make_observer_batch() const override;

  std::shared_ptr<const LearnedPlace> place_;
  std::vector<std::vector<double>> exit_probabilities_;
  std::vector<std::shared_ptr<const VelocityField>> exit_fields_;
  std::vector<std::vector<FieldToGoal>> goal_fields_;  // By role.
};

// The steering function that makes the people of one batch follow the fields.
class FieldSteering {
 public:
  explicit FieldSteering(const FieldModel& model) : model_(model) {}

  void operator()(MotionState& motion) {
    if (motion.tick == 0) draw_exits(motion);
    if (motion.tick % kTicksPerRouteLookUp == 0) steer(motion);
  }

 private:
  // The state of one person in one lane.
  struct FollowerState {
    const VelocityField* exit = nullptr;  // The field of an observed person's exit.
    float speed = 0;                      // Their preferred speed, or 0 until they first follow a field to a goal.
    float give_up_time = 0;               // The time at which they stop following the field.
  };

  void draw_exits(const MotionState& motion) {
    half_interval_seconds_ = kTicksPerRouteLookUp * double{motion.dt} / 2;
    followers_.assign(motion.crowd.bodies.size(), {});
    for (size_t person = 0; person < model_.site().scene().people.size(); ++person) {
      const Body& body = motion.crowd.bodies[person];
      for (const size_t lane : EachLane(body.present)) {
        // The random stream is the group's, so companions draw the same exit.
        const RandomWords key = {motion.key_first[lane], motion.key_second[lane]};
        followers_[person][lane].exit =
            model_.draw_exit_field(person, {key, stream_id(body.group[lane], RandomPurpose::kGoal)});
      }
    }
  }

  void steer(MotionState& motion) {
    const double now = motion.tick * double{motion.dt};
    const double habit = motion.parameters().field.habit;
    const double turn = habit > 0 ? -std::expm1(-2 * half_interval_seconds_ / habit) : 1;
    for (const int slot : motion.crowd.active) {
      const Body& body = motion.crowd[slot];
      DriveState& drive = motion.drive(slot);
      for (const size_t lane : EachLane(body.present)) {
        FollowerState& follower = followers_[static_cast<size_t>(slot)][lane];
        if (follower.exit != nullptr) {
          turn_toward_exit(follower, look_ahead_position(body, lane), turn, drive, lane);
        } else if (has_lane(drive.on_route, lane) && drive.preferred_speed[lane] > 0 && drive.start_time[lane] <= now) {
          follow_to_goal(follower, body, now, drive, lane);
        }
      }
    }
  }

  // Returns where a person reads the field, which is ahead of them. Velocity lags behind the preferred velocity, so
  // someone who read the field where they stand would drift out of every bend.
  [[nodiscard]] Vec2 look_ahead_position(const Body& body, size_t lane) const {
    constexpr double kMaxLookAheadMetres = 1.5;
    const PreparedSite& site = model_.site();
    const Vec2 at = body.at.get(lane);
    const Vec2 ahead =
        at + clamp_length((site.scene().parameters.tau + half_interval_seconds_) * body.velocity.get(lane),
                          kMaxLookAheadMetres);
    return site.origin() + (site.walls().is_line_of_sight_blocked(at, ahead) ? at : ahead);
  }

  // The world need not end at an exit, so observed people walk on from there.
  static void turn_toward_exit(FollowerState& follower, Vec2 at, double turn, DriveState& drive, size_t lane) {
    const std::optional<VelocityField::LocalFlow> flow = follower.exit->at(at);
    const Vec2 heading = drive.heading.get(lane);
    if (!flow || dot(flow->heading, heading) <= 0) {
      follower.exit = nullptr;
      return;
    }
    drive.heading.set(lane, unit(heading + turn * (flow->heading - heading)));
  }

  // Where the field gives no flow, a person keeps the waypoint that the simulator has just found on their route. A
  // learned field may have a sink or an eddy, so someone who is turned back by it, or has taken far too long, follows
  // their route from then on.
  void follow_to_goal(FollowerState& follower, const Body& body, double now, DriveState& drive, size_t lane) const {
    constexpr double kSpareSeconds = 10;
    constexpr double kMaxDetourFactor = 3;
    const VelocityField* field = model_.field_for(body.role, drive, lane);
    const Vec2 at = look_ahead_position(body, lane);
    const std::optional<VelocityField::LocalFlow> flow = field != nullptr ? field->at(at) : std::nullopt;
    if (follower.speed == 0) {
      if (!flow) return;
      follower.speed = drive.preferred_speed[lane];
      follower.give_up_time =
          static_cast<float>(now + kSpareSeconds + kMaxDetourFactor * field->effort(at) / follower.speed);
    } else if (flow && dot(flow->heading, drive.heading.get(lane)) < 0) {
      follower.give_up_time = 0;
    }
    drive.preferred_speed[lane] = follower.speed;
    if (!flow || now > follower.give_up_time) return;
    drive.preferred_speed[lane] *= static_cast<float>(flow->speed_factor);
    drive.waypoint.set(lane, body.at.get(lane) + kWaypointDistanceMetres * flow->heading);
    drive.waypoint_span.set(lane, {});
  }

  const FieldModel& model_;
  double half_interval_seconds_ = 0;                          // Half the time between two readings of the field.
  std::vector<std::array<FollowerState, kLanes>> followers_;  // By slot.
};

std::unique_ptr<ObserverBatch> FieldModel::make_observer_batch() const {
  return make_steered_batch(*this, FieldSteering(*this));
}

}  // namespace

// Without examples, a field would be the direction of least effort everywhere, and the routes of `sfm` are exactly
// that.
std::unique_ptr<CrowdModel> make_field_model(const Scene& scene, Warnings& warnings) {
  if (!scene.examples) return make_sfm_model(scene, warnings);
  std::shared_ptr<const LearnedPlace> place = LearnedPlace::cached_for(scene);
  if (place->exits().empty()) {
    warnings.emplace_back("nobody in 'examples' walks 2 m and leaves, so no exits were learned");
  }
  return std::make_unique<FieldModel>(scene, std::move(place), warnings);
}

}  // namespace crowdcheck
