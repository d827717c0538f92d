// The trajectories that a page animates, subsampled in time and in people until they fit its size limit.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "models/recordings/tracks.h"

namespace crowdcheck::report {

// Returns the smallest n for which keeping every nth of `count` items leaves at most `most`.
inline size_t subsampling_stride(size_t count, size_t most) { return count == 0 ? 1 : (count + most - 1) / most; }

struct Animation {
  // One person's positions over consecutive frames.
  struct TrackSegment {
    std::string id;
    std::string group;
    double radius = 0;
    size_t first_frame = 0;
    std::vector<Vec2> points;
  };

  std::vector<double> times;
  std::vector<TrackSegment> segments;
  size_t state_stride = 1;  // One state in so many is kept, and likewise for people.
  size_t person_stride = 1;
  bool omits_reappearances = false;  // Whether some people are left out after they first go out of view.
};

class AnimationBuilder {
 public:
  struct AnimationInput {
    size_t states = 0;
    size_t people = 0;
    size_t sightings = 0;         // The number of positions, summed over all states.
    std::set<size_t> key_states;  // The key states and key people survive any subsampling.
    std::set<int> key_people;
  };

  // The animation will have at most about `max_points` positions.
  AnimationBuilder(AnimationInput animation_input, size_t max_points);

  // Call this for each state in turn. If it returns true, add() everyone who is present.
  bool begin_state(size_t state, double time);
  void add(int person, const std::string& id, const std::string& group, double radius, Vec2 at);

  Animation take() { return std::move(animation_); }

 private:
  AnimationInput animation_input_;
  size_t max_segments_;
  Animation animation_;
  std::map<int, size_t> latest_segments_;
};

// Animates `count` frames from `first`, with times that count from `time_origin`. Only the key states and key people of
// `keys` are read.
Animation animate_tracks(const Tracks& tracks, size_t first, size_t count, double time_origin,
                         AnimationBuilder::AnimationInput keys, size_t max_points);

}  // namespace crowdcheck::report
