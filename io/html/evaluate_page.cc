// The HTML page of `evaluate`.
#include <utility>

#include "io/html/page.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMostPageHorizons = 100;

void thin_horizons(Json& scores) {
  const Json all = std::exchange(scores["horizons"], Json::array());
  const size_t every = thinning(all.size(), kMostPageHorizons);
  for (size_t k = (all.size() - 1) % every; k < all.size(); k += every) scores["horizons"].push_back(all[k]);
}

}  // namespace

std::string evaluate_page(const PageHead& head, const EvaluateReport& report) {
  Json data = Json::parse(to_json(report));
  for (const char* key : {"scores", "straight_line"}) {
    thin_horizons(data["mean"][key]);
    for (Json& scene : data["scenes"]) scene[key].erase("horizons");
  }
  return page_text("evaluate", head, std::move(data), to_text(report, false));
}

}  // namespace crowdcheck::io
