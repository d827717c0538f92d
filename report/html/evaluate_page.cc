// The HTML page of `evaluate`.
#include <utility>

#include "report/html/page_builder.h"

namespace crowdcheck::report {
namespace {

constexpr size_t kMaxPageHorizons = 100;

void thin_horizons(Json& scores) {
  const Json all = std::exchange(scores["horizons"], Json::array());
  const size_t every = subsampling_stride(all.size(), kMaxPageHorizons);
  for (size_t k = (all.size() - 1) % every; k < all.size(); k += every) scores["horizons"].push_back(all[k]);
}

}  // namespace

std::string evaluate_page(const PageHeader& header, const EvaluateReport& report) {
  Json data = Json::parse(to_json(report));
  for (const char* key : {"scores", "straight_line"}) {
    thin_horizons(data["mean"][key]);
    for (Json& scene : data["scenes"]) scene[key].erase("horizons");
  }
  return build_page("evaluate", header, std::move(data), to_text(report, false));
}

}  // namespace crowdcheck::report
