#include "io/html/film.h"

#include <algorithm>
#include <span>

#include "base/clock.h"
#include "simulator/scene.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMostFilmFrames = 2500;
constexpr size_t kLeastFilmFrames = 60;  // People are left out before the frames fall below this.
constexpr size_t kPointsInAName = 20;    // A segment's id and other fields take as much space as so many positions.

}  // namespace

FilmMaker::FilmMaker(Footage footage, size_t most_points)
    : footage_(std::move(footage)), most_walks_(most_points / kPointsInAName) {
  film_.every_state =
      std::max(thinning(footage_.states, kMostFilmFrames),
               std::min(thinning(footage_.sightings, most_points), thinning(footage_.states, kLeastFilmFrames)));
  film_.every_person =
      std::max(thinning(footage_.sightings / film_.every_state, most_points), thinning(footage_.people, most_walks_));
}

bool FilmMaker::begin_state(size_t state, double time) {
  const bool is_kept =
      state % film_.every_state == 0 || state + 1 == footage_.states || footage_.key_states.contains(state);
  if (is_kept) film_.times.push_back(time);
  return is_kept;
}

void FilmMaker::add(int person, const std::string& id, const std::string& group, double radius, Vec2 at) {
  if (static_cast<size_t>(person) % film_.every_person != 0 && !footage_.key_people.contains(person)) return;
  const size_t frame = film_.times.size() - 1;
  const auto [latest, is_new] = latest_walks_.try_emplace(person, film_.walks.size());
  if (!is_new) {
    Film::Walk& walk = film_.walks[latest->second];
    if (walk.first_frame + walk.points.size() == frame) return walk.points.push_back(at);
    // Tracks with many gaps would otherwise fill the page with repeated ids.
    film_.lacks_returns = film_.lacks_returns || film_.walks.size() >= 2 * most_walks_;
    if (film_.lacks_returns) return;
    latest->second = film_.walks.size();
  }
  film_.walks.push_back({id, group, radius, frame, {at}});
}

Film film_of(const Tracks& tracks, size_t first, size_t count, double zero, FilmMaker::Footage keys,
             size_t most_points) {
  const std::span<const Frame> frames = std::span(tracks.frames).subspan(first, count);
  std::set<int> seen;
  for (const Frame& frame : frames) {
    keys.sightings += frame.sightings.size();
    for (const Sighting& sighting : frame.sightings) seen.insert(sighting.person);
  }
  keys.states = count;
  keys.people = seen.size();
  FilmMaker maker(std::move(keys), most_points);
  const double usual_radius = Traits().radius.centre();
  for (size_t state = 0; state < count; ++state) {
    if (!maker.begin_state(state, elapsed(zero, frames[state].time))) continue;
    for (const Sighting& sighting : frames[state].sightings) {
      const TrackedPerson& person = tracks.people[static_cast<size_t>(sighting.person)];
      maker.add(sighting.person, person.id, person.group, person.radius.value_or(usual_radius), sighting.at);
    }
  }
  return maker.take();
}

}  // namespace crowdcheck::io
