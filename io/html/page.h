// What all pages are made of. A page holds its data as JSON, from which the scripts of page/ build what is seen.
#pragma once

#include <string>
#include <string_view>

#include "io/html/film.h"
#include "io/html/pages.h"
#include "io/html/story.h"
#include "io/json_parts.h"

namespace crowdcheck::io {

// What all the films or maps of a page may hold together. A position takes some six bytes.
inline constexpr size_t kMostPagePoints = 280000;
inline constexpr size_t kMostExplainedProperties = 12;
inline constexpr size_t kMostListedRows = 1500;

// `text` is the command's own output, for a browser without scripts.
std::string page_text(std::string_view kind, const PageHead& head, Json data, std::string_view text);

// To five digits. NaN becomes null, and an infinity "inf" or "-inf".
Json short_number(double value);

Json place_json(Vec2 place);
Json shape_json(const Shape& shape);
Json floor_json(const Scene& scene);
Json named_people_json(const Scene& scene);
Json film_json(const Film& film);
Json story_json(const Story& story);

}  // namespace crowdcheck::io
