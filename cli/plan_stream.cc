#include "cli/plan_stream.h"

#include <fmt/core.h>

#include <set>

#include "base/text.h"
#include "cli/console.h"
#include "cli/host.h"
#include "io/line_reader.h"
#include "io/planning_report.h"
#include "io/view_json.h"
#include "models/crowd_vocabulary.h"
#include "models/sensing/sensors.h"

namespace crowdcheck::cli {
namespace {

// Takes any person(ID) for someone who has yet to come into view, and notes the id.
class AnyoneVocabulary final : public CrowdVocabulary {
 public:
  AnyoneVocabulary(const Scene& place, std::set<std::string>& ids) : CrowdVocabulary({}, place.zones), ids_(ids) {
    name_party(1, static_cast<int>(place.zones.size()));
    equip({&place, {}, -1});
  }

  [[nodiscard]] logic::Entity resolve(const logic::Function& function, std::string_view label) const override {
    ids_.emplace(label);
    return CrowdVocabulary::resolve(function, "user");
  }

 private:
  std::set<std::string>& ids_;
};

// One decision for a party that has arrived, and has everyone in it whom the constraints name.
void try_constraints(const Scene& place, const planner::Constraints& constraints, planner::Options options) {
  std::set<std::string> ids = {"user"};
  logic::parse_properties(constraints.sources, AnyoneVocabulary(place, ids), constraints.parsing);
  planner::Situation situation;
  situation.goal = planner::Destination::at({});
  for (const std::string& id : ids) situation.party.emplace_back().id = id == "user" ? "" : id;
  options.runs = 1;
  planner::Planner(place, constraints, options).decide(situation);
}

std::string answer_to(const io::LineReader::Line& line, planner::Guide& guide,
                      std::optional<sensing::Lookout>& lookout) {
  const checker::Stopwatch stopwatch;
  const planner::Deadline deadline = guide.planner().start_clock();
  if (line.too_long) throw Error(fmt::format("it is longer than {} MiB", io::kLongestViewBytes >> 20U));
  const planner::View view = io::read_view(line.text, guide.planner().place().zones);
  const planner::Guidance guidance = guide.advise(view, deadline);
  std::optional<sensing::Familiarity> familiarity;
  if (lookout) familiarity = lookout->look(view.time, guide.traces(), view.reset);
  return io::answer_line(view.time, guidance, familiarity, stopwatch.seconds());
}

}  // namespace

void answer_stream(const Scene& place, const planner::Constraints& constraints, const planner::Options& options,
                   bool warn_unfamiliar) {
  try_constraints(place, constraints, options);
  std::optional<sensing::Lookout> lookout;
  if (warn_unfamiliar) lookout.emplace(place);
  if (Host* host = current_host()) {
    host->stream = [kept = std::make_shared<planner::Guide>(place, constraints, options),
                    lookout](std::string_view text) mutable {
      return answer_to({text, text.size() > io::kLongestViewBytes}, *kept, lookout);
    };
    return;
  }
  planner::Guide guide(place, constraints, options);
  io::LineReader input(io::kLongestViewBytes);
  for (uint64_t number = 1; const std::optional<io::LineReader::Line> line = input.next(); ++number) {
    if (!line->too_long && trim(line->text).empty()) continue;
    std::string answer;
    try {
      answer = answer_to(*line, guide, lookout);
    } catch (const Error& error) {
      answer = io::error_line(fmt::format("line {}: {}", number, error.what()));
    }
    print(answer);
  }
}

}  // namespace crowdcheck::cli
