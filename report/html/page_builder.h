// The parts that all HTML pages share. A page embeds its data as JSON, and the scripts in assets/ build the visible
// page from that.
#pragma once

#include <string>
#include <string_view>

#include "report/common/json.h"
#include "report/html/animation.h"
#include "report/html/pages.h"
#include "report/html/run_explanation.h"

namespace crowdcheck::report {

// The most positions that all the animations or maps of a page may hold together. A position takes about six bytes.
inline constexpr size_t kMaxPagePoints = 280000;
inline constexpr size_t kMaxExplainedProperties = 12;
inline constexpr size_t kMaxListedRows = 1500;

// Returns the whole HTML file. `text` is the command's own output, which a browser without scripts shows.
std::string build_page(std::string_view kind, const PageHeader& header, Json data, std::string_view text);

// Rounds to five significant digits. NaN becomes null, and an infinity becomes "inf" or "-inf".
Json rounded_number_json(double value);

Json point_json(Vec2 place);
Json shape_json(const Shape& shape);
Json floor_plan_json(const Scene& scene);
Json named_people_json(const Scene& scene);
Json animation_json(const Animation& animation);
Json explanation_json(const RunExplanation& explanation);

}  // namespace crowdcheck::report
