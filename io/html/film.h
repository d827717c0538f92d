// Where people were, thinned out so far that it fits in a page.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "models/tracks.h"

namespace crowdcheck::io {

// One in how many is kept, for at most `most` of `count`.
inline size_t thinning(size_t count, size_t most) { return count == 0 ? 1 : (count + most - 1) / most; }

struct Film {
  // Consecutive frames in which someone is there.
  struct Walk {
    std::string id;
    std::string group;
    double radius = 0;
    size_t first_frame = 0;
    std::vector<Vec2> points;
  };

  std::vector<double> times;
  std::vector<Walk> walks;
  size_t every_state = 1;  // It has one in so many.
  size_t every_person = 1;
  bool lacks_returns = false;  // Of some who went out of view and came back.
};

class FilmMaker {
 public:
  struct Footage {
    size_t states = 0;
    size_t people = 0;
    size_t sightings = 0;         // Of all people at all states.
    std::set<size_t> key_states;  // These two are kept, however much is thinned.
    std::set<int> key_people;
  };

  // The film has about `most_points` positions at most.
  FilmMaker(Footage footage, size_t most_points);

  // Call it for each state in turn. If it is true, add() everyone who is there.
  bool begin_state(size_t state, double time);
  void add(int person, const std::string& id, const std::string& group, double radius, Vec2 at);

  Film take() { return std::move(film_); }

 private:
  Footage footage_;
  size_t most_walks_;
  Film film_;
  std::map<int, size_t> latest_walks_;
};

// Of `count` frames from `first`, with times that count from `zero`. Of `keys`, only the key states and people are
// read.
Film film_of(const Tracks& tracks, size_t first, size_t count, double zero, FilmMaker::Footage keys,
             size_t most_points);

}  // namespace crowdcheck::io
