#include "io/run_csv.h"

#include <fmt/format.h>

#include <cmath>
#include <iterator>

#include "base/clock.h"
#include "base/text.h"
#include "io/table.h"
#include "io/tracks/run_format.h"

namespace crowdcheck::io {
namespace {

using WriteText = std::function<void(std::string_view)>;

// Whether a reader can work out every state from the rows alone. It takes the most common gap between times as the
// step.
bool rows_tell_states(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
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

std::string csv_cell(std::string_view text) { return table_cell(text, ","); }

void append_run_row(std::string& text, double time, const PersonState& p) {
  for (const double value : std::initializer_list<double>{p.x, p.y, p.vx, p.vy, p.radius, p.pressure}) {
    if (!std::isfinite(value)) throw Error(fmt::format("the state of '{}' is not finite at {} s", p.id, time));
  }
  // fmt writes the fewest digits that read back as the same float.
  fmt::format_to(std::back_inserter(text), "{},{},{},{},{},{},{},{},{},{},{:d},{}", time, csv_cell(p.id),
                 coordinate_cell(p.x), coordinate_cell(p.y), p.vx, p.vy, csv_cell(p.group), csv_cell(p.crowd),
                 csv_cell(join_tags(p.tags)), p.radius, p.arrived, p.pressure);
}

}  // namespace

void write_run_csv(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                   const WriteText& write) {
  const bool lists_states = !rows_tell_states(model, seed, run, last_state, write);
  write(fmt::format("{}{}\n", fmt::join(kRunColumns, ","),
                    lists_states ? "," + states_heading({model.step(), last_state}) : ""));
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

}  // namespace crowdcheck::io
