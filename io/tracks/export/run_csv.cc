#include "io/tracks/export/run_csv.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <unordered_map>

#include "base/state_time.h"
#include "base/text/text.h"
#include "io/files/delimited_text.h"
#include "io/tracks/formats/run_format.h"

namespace crowdcheck::io {
namespace {

using WriteText = std::function<void(std::string_view)>;

// Whether a reader can reconstruct every state from the rows alone. The reader takes the most common gap between times
// as the time step.
bool rows_determine_states(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                           const WriteText& write) {
  int64_t state = 0;
  int64_t previous = -1;  // The last state with someone in it.
  int64_t single_steps = 0;
  int64_t longer_steps = 0;
  bool starts_empty = true;
  model.replay(seed, run, last_state, [&](double /*time*/, std::span<const PersonState> people) {
    write({});
    if (!people.empty()) {
      if (state == 0) starts_empty = false;
      if (previous >= 0) ++(state - previous == 1 ? single_steps : longer_steps);
      previous = state;
    }
    ++state;
  });
  const bool step_survives_rounding = time_of_state(1, model.step()) == model.step();
  return !starts_empty && previous == last_state && single_steps > longer_steps && step_survives_rounding;
}

void require_finite(double time, const PersonState& p) {
  for (const double value : std::initializer_list<double>{p.x, p.y, p.vx, p.vy, p.radius, p.pressure}) {
    if (!std::isfinite(value)) throw Error(fmt::format("the state of '{}' is not finite at {} s", p.id, time));
  }
}

void append_run_row(std::string& text, double time, const PersonState& p) {
  require_finite(time, p);
  // fmt writes the fewest digits that read back as the same float.
  fmt::format_to(std::back_inserter(text), "{},{},{},{},{},{},{},{},{},{},{:d},{}", time, encode_name_cell(p.id),
                 coordinate_cell(p.x), coordinate_cell(p.y), p.vx, p.vy, encode_name_cell(p.group),
                 encode_name_cell(p.crowd), encode_name_cell(join_tags(p.tags)), p.radius, p.arrived, p.pressure);
}

std::string run_header(std::optional<RunStateRange> states) {
  return fmt::format("{}{}\n", fmt::join(kRunColumns, ","), states ? "," + states_heading(*states) : "");
}

// Returns the range of states for the header, if the frames are those of a run from its start and the rows alone might
// not show that.
std::optional<RunStateRange> states_to_list(const Tracks& run) {
  int64_t state = 0;
  const auto is_next = [&](const Frame& frame) { return frame.time == time_of_state(state++, run.interval); };
  const bool has_gaps = std::ranges::any_of(run.frames, [](const Frame& frame) { return frame.sightings.empty(); });
  if (run.interval == 0 || (!has_gaps && run.frames.size() > 1) || !std::ranges::all_of(run.frames, is_next)) {
    return std::nullopt;
  }
  return RunStateRange{run.interval, state - 1};
}

PersonState person_state_from_sighting(const TrackedPerson& person, const PersonSighting& seen) {
  const auto single = [](double value) { return static_cast<float>(value); };
  return {person.id,
          person.group,
          person.crowd,
          person.tags,
          seen.position.x,
          seen.position.y,
          single(seen.velocity.x),
          single(seen.velocity.y),
          single(person.radius.value_or(PersonTraits().radius.centre())),
          single(seen.pressure),
          seen.arrived};
}

}  // namespace

void write_run_csv(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                   const WriteText& write) {
  const bool lists_states = !rows_determine_states(model, seed, run, last_state, write);
  write(run_header(lists_states ? std::optional(RunStateRange{model.step(), last_state}) : std::nullopt));
  std::string text;
  int64_t state = 0;
  model.replay(seed, run, last_state, [&](double /*time*/, std::span<const PersonState> people) {
    const double time = time_of_state(state++, model.step());
    text.clear();
    for (const PersonState& person : people) {
      append_run_row(text, time, person);
      text += lists_states ? ",\n" : "\n";
    }
    write(text);
  });
}

void write_run_csv(const Tracks& run, const WriteText& write) {
  const std::optional<RunStateRange> states = states_to_list(run);
  write(run_header(states));
  for (const Frame& frame : run.frames) {
    std::string text;
    for (const PersonSighting& seen : frame.sightings) {
      append_run_row(text, frame.time, person_state_from_sighting(run.people[static_cast<size_t>(seen.person)], seen));
      text += states ? ",\n" : "\n";
    }
    write(text);
  }
}

Tracks simulate_run_as_tracks(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                              const std::function<void()>& on_each_state) {
  Tracks tracks;
  tracks.interval = model.step();
  tracks.has_velocity = tracks.has_pressure = tracks.groups_known = true;
  std::unordered_map<std::string, int> numbers;
  model.replay(seed, run, last_state, [&](double /*time*/, std::span<const PersonState> people) {
    on_each_state();
    Frame frame = {time_of_state(std::ssize(tracks.frames), model.step()), {}};
    for (const PersonState& p : people) {
      require_finite(frame.time, p);
      const auto [entry, is_new] = numbers.try_emplace(p.id, static_cast<int>(tracks.people.size()));
      if (is_new) tracks.people.push_back({p.id, p.group, p.crowd, {p.tags.begin(), p.tags.end()}, p.radius});
      frame.sightings.push_back({entry->second, {p.x, p.y}, {p.vx, p.vy}, p.pressure, p.arrived});
    }
    std::ranges::sort(frame.sightings, {}, &PersonSighting::person);
    tracks.frames.push_back(std::move(frame));
  });
  return tracks;
}

}  // namespace crowdcheck::io
