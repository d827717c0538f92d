// The planner for a stream of sensor frames, as a walking aid or a robot runs it: detections go in, and advice comes
// out. It carries the tracked people, their groups and the last advice from frame to frame. Its memory does not grow
// with the number of frames.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/inference/groups/group_inference.h"
#include "models/inference/tracking/tracker.h"
#include "planner/planner.h"

namespace crowdcheck::planner {

// What the sensors saw at one time, which is in seconds.
struct View {
  double time = 0;
  Vec2 position;                    // The user's position.
  std::optional<Vec2> velocity;     // The user's. By default it is estimated from their last position.
  std::optional<Destination> goal;  // By default, the last one given.
  std::optional<std::vector<std::string>> companions;  // Their ids. By default the party is inferred.
  std::vector<Detection> people;                       // Everyone else, companions included.
  bool reset = false;                                  // Whether a new walk begins with this view.
};

struct OnlineAdvice {
  Advice advice;
  std::vector<std::string> party;  // The companions' ids.
  size_t people_dropped = 0;       // This many of the farthest people were left out, so as to answer in time.
};

class OnlinePlanner {
 public:
  OnlinePlanner(Scene environment, Constraints constraints, PlannerOptions options);

  // Throws Error for an invalid view, which then has no effect on later ones. The deadline may have been started
  // earlier, so that it also covers reading the view.
  OnlineAdvice advise(const View& view, const Deadline& deadline);
  OnlineAdvice advise(const View& view) { return advise(view, planner_.start_deadline()); }

  [[nodiscard]] const Planner& planner() const { return planner_; }
  [[nodiscard]] std::span<const PersonTrace> traces() const { return carried_.tracker.traces(); }

 private:
  struct CarriedState {
    Tracker tracker = Tracker();
    std::optional<double> time;
    Vec2 position;
    Vec2 velocity;
    std::optional<Destination> goal;
    std::optional<Vec2> advised_velocity;
    std::vector<std::string> party;
    uint64_t decision_number = 0;
  };

  [[nodiscard]] size_t max_people_in_time(const Deadline& deadline) const;
  void update_groups(const View& view, const CarriedState& carried);
  [[nodiscard]] Situation situation_from(const View& view, const CarriedState& carried, size_t max_count,
                                         OnlineAdvice& answer) const;

  Planner planner_;
  CarriedState carried_;
  GroupFinder groups_;
  // The ratio of the measured time of a batch to the time that expected_batch_seconds() predicts.
  double slowness_ = 1;
};

}  // namespace crowdcheck::planner
