// The loop that a walker or robot runs: detections in, advice out. It keeps what has to last from frame to frame: the
// traces, the groups and the last advice. Its memory does not grow with the number of frames.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/inference/groups.h"
#include "models/inference/tracker.h"
#include "planner/planner.h"

namespace crowdcheck::planner {

// What the sensors saw at one time.
struct View {
  double time = 0;
  Vec2 at;                                             // The user's position,
  std::optional<Vec2> velocity;                        // and velocity; by default, from their last position.
  std::optional<Destination> goal;                     // By default, the last one given.
  std::optional<std::vector<std::string>> companions;  // Ids. By default the party is inferred.
  std::vector<Detection> people;                       // Everyone else, companions included.
  bool reset = false;                                  // A new walk begins.
};

struct Guidance {
  Advice advice;
  std::vector<std::string> party;  // The companions' ids.
  size_t dropped = 0;              // So many of the farthest people were left out, to answer in time.
};

class Guide {
 public:
  Guide(Scene place, Constraints constraints, Options options);

  // Throws Error for a view that makes no sense, and then goes on as if it had not come. The deadline may have been
  // started earlier, so that it covers reading the view.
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
  double slowness_ = 1;  // How much longer runs take here than most_people() supposes.
};

}  // namespace crowdcheck::planner
