// The planner for a stream of sensor frames, as a walking aid or a robot runs it: detections go in, and advice comes
// out. It carries the tracked people, their groups and the last advice from frame to frame. Its memory does not grow
// with the number of frames.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/inference/groups.h"
#include "models/inference/tracker.h"
#include "planner/planner.h"

namespace crowdcheck::planner {

// What the sensors saw at one time, which is in seconds.
struct View {
  double time = 0;
  Vec2 at;                          // The user's position.
  std::optional<Vec2> velocity;     // The user's. By default it is estimated from their last position.
  std::optional<Destination> goal;  // By default, the last one given.
  std::optional<std::vector<std::string>> companions;  // Their ids. By default the party is inferred.
  std::vector<Detection> people;                       // Everyone else, companions included.
  bool reset = false;                                  // Whether a new walk begins with this view.
};

struct Guidance {
  Advice advice;
  std::vector<std::string> party;  // The companions' ids.
  size_t dropped = 0;              // This many of the farthest people were left out, so as to answer in time.
};

class Guide {
 public:
  Guide(Scene place, Constraints constraints, Options options);

  // Throws Error for an invalid view, which then has no effect on later ones. The deadline may have been started
  // earlier, so that it also covers reading the view.
  Guidance advise(const View& view, const Deadline& deadline);
  Guidance advise(const View& view) { return advise(view, planner_.start_clock()); }

  [[nodiscard]] const Planner& planner() const { return planner_; }
  [[nodiscard]] std::span<const PersonTrace> traces() const { return memory_.tracker.traces(); }

 private:
  struct Memory {
    Tracker tracker = Tracker();
    std::optional<double> time;
    Vec2 at;
    Vec2 velocity;
    std::optional<Destination> goal;
    std::optional<Vec2> advised;
    std::vector<std::string> party;
    uint64_t turn = 0;
  };

  [[nodiscard]] size_t most_people(const Deadline& deadline) const;
  void update_groups(const View& view, const Memory& memory);
  [[nodiscard]] Situation situation_from(const View& view, const Memory& memory, size_t most, Guidance& guidance) const;

  Planner planner_;
  Memory memory_;
  GroupFinder groups_;
  // The ratio of the measured time of a batch to the time that expected_batch_seconds() predicts.
  double slowness_ = 1;
};

}  // namespace crowdcheck::planner
