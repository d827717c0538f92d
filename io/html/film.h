// The trajectories that a page animates, subsampled in time and in people until they fit its size limit.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "models/tracks.h"

namespace crowdcheck::io {

// Returns the smallest n for which keeping every nth of `count` items leaves at most `most`.
inline size_t thinning(size_t count, size_t most) { return count == 0 ? 1 : (count + most - 1) / most; }

struct Film {
  // One person's positions over consecutive frames.
  struct Walk {
    std::string id;
    std::string group;
    double radius = 0;
    size_t first_frame = 0;
    std::vector<Vec2> points;
  };

  std::vector<double> times;
  std::vector<Walk> walks;
  size_t every_state = 1;  // One state in so many is kept, and likewise for people.
  size_t every_person = 1;
  bool lacks_returns = false;  // Whether some people are left out after they first go out of view.
};

class FilmMaker {
 public:
  struct Footage {
    size_t states = 0;
    size_t people = 0;
    size_t sightings = 0;         // The number of positions, summed over all states.
    std::set<size_t> key_states;  // The key states and key people survive any subsampling.
    std::set<int> key_people;
  };

  // The animation will have at most about `max_points` positions.
  FilmMaker(Footage footage, size_t most_points);

  // Call this for each state in turn. If it returns true, add() everyone who is present.
  bool begin_state(size_t state, double time);
  void add(int person, const std::string& id, const std::string& group, double radius, Vec2 at);

  Film take() { return std::move(film_); }

 private:
  Footage footage_;
  size_t most_walks_;
  Film film_;
  std::map<int, size_t> latest_walks_;
};

// Animates `count` frames from `first`, with times that count from `time_origin`. Only the key states and key people of
// `keys` are read.
Film film_of(const Tracks& tracks, size_t first, size_t count, double zero, FilmMaker::Footage keys,
             size_t most_points);

}  // namespace crowdcheck::io
