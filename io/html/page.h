// The parts that all HTML pages share. A page embeds its data as JSON, and the scripts in assets/ build the visible
// page from that.
#pragma once

#include <string>
#include <string_view>

#include "io/html/film.h"
#include "io/html/pages.h"
#include "io/html/story.h"
#include "io/json_parts.h"

namespace crowdcheck::io {

// The most positions that all the animations or maps of a page may hold together. A position takes about six bytes.
inline constexpr size_t kMostPagePoints = 280000;
inline constexpr size_t kMostExplainedProperties = 12;
inline constexpr size_t kMostListedRows = 1500;

// Returns the whole HTML file. `text` is the command's own output, which a browser without scripts shows.
std::string page_text(std::string_view kind, const PageHead& head, Json data, std::string_view text);

// Rounds to five significant digits. NaN becomes null, and an infinity becomes "inf" or "-inf".
Json short_number(double value);

Json place_json(Vec2 place);
Json shape_json(const Shape& shape);
Json floor_json(const Scene& scene);
Json named_people_json(const Scene& scene);
Json film_json(const Film& film);
Json story_json(const Story& story);

}  // namespace crowdcheck::io
