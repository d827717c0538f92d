// The HTML page of `check`, for a single check, a sweep or a search.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.h"
#include "io/check_text.h"
#include "io/html/page.h"
#include "io/html/reruns.h"
#include "io/report_words.h"
#include "simulator/site.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMostPageResults = 1500;
constexpr uint64_t kMostSurveyedRuns = 512;
constexpr uint64_t kMostSurveyedSteps = 20000000;  // The limit is for each formula.

// One property's results, in the order of the rows.
struct Series {
  std::vector<std::pair<size_t, const checker::Result*>> results;

  // Prefers the last result that fails, then the last with a run that counts against the property, and then the last of
  // all.
  [[nodiscard]] std::pair<size_t, const checker::Result*> most_telling() const {
    return *std::ranges::max_element(results, {}, [](const auto& entry) {
      const checker::Result& result = *entry.second;
      return std::tuple(result.conclusion.verdict == checker::Verdict::kFails,
                        (is_bounded_above(result) ? result.witness : result.counterexample).has_value(), entry.first);
    });
  }
};

std::vector<Series> series_of(const SweepReport& report) {
  std::map<std::pair<std::string_view, std::string_view>, size_t> places;
  std::vector<Series> all;
  for (size_t row = 0; row < report.rows.size(); ++row) {
    for (const checker::Result& result : report.rows[row].check.summary.results) {
      const auto [place, is_new] = places.try_emplace({result.name, result.query}, all.size());
      if (is_new) all.emplace_back();
      all[place->second].results.emplace_back(row, &result);
    }
  }
  return all;
}

Json page_result_json(const SweepRow& row, const checker::Result& result) {
  Json cells = Json::array();
  for (const TextCell& cell : result_cells(result)) cells.push_back(cell.text);
  const checker::Interval interval = result.rare ? result.rare->interval : result.conclusion.interval;
  const std::optional<double> estimate = result.rare ? result.rare->probability : result.estimate();
  return {{"values", row.values},
          {"cells", std::move(cells)},
          {"verdict", result.conclusion.verdict ? Json(word_for(*result.conclusion.verdict)) : Json()},
          {"scale", result.measured   ? "measure"
                    : result.compared ? "difference"
                    : result.rare     ? "rare"
                                      : "probability"},
          {"rareValue", result.rare ? Json(result.rare->holds) : Json()},
          {"estimate", estimate ? json_number(*estimate) : Json()},
          {"low", json_number(interval.low)},
          {"high", json_number(interval.high)},
          {"threshold", result.threshold && !result.rare ? Json(result.threshold->probability) : Json()},
          {"complete", result.complete}};
}

// Simulates runs again to illustrate one result, with animated example runs and a sample of its first runs.
class Illustrator {
 public:
  Illustrator(const CheckReport& report, const checker::Result& result, const CheckSource& source, size_t row,
              size_t most_points, Json& floors)
      : report_(report), result_(result), source_(source), row_(row), most_points_(most_points), floors_(floors) {}

  void illustrate(Json& section) {
    try {
      choose_sides(source_.revisit(row_));
      if (result_.measured) {
        show_measure();
      } else {
        show_formula();
      }
    } catch (const Error& error) {
      section["trouble"] = error.what();
    }
    section["stories"] = std::move(stories_);
    section["surveys"] = std::move(surveys_);
  }

 private:
  // A formula and the scene in which it is checked. A comparison has two sides, and any other property has one.
  struct Side {
    std::string label;
    logic::Property property;
    const CrowdModel* model = nullptr;
    Vec2 origin;
    const CheckedScene* checked = nullptr;
    size_t floor = 0;
  };

  size_t floor_of(const Scene& scene) {
    Json floor = floor_json(scene);
    const auto place = static_cast<size_t>(std::find(floors_.begin(), floors_.end(), floor) - floors_.begin());
    if (place == floors_.size()) floors_.push_back(std::move(floor));
    return place;
  }

  void choose_sides(const CheckSetting& setting) {
    const logic::Property& property = *std::ranges::find_if(setting.properties, [&](const logic::Property& one) {
      return one.name == result_.name && one.query == result_.query;
    });
    sides_.push_back(
        {"", property, setting.model, origin_of(*setting.scene), &report_.scene, floor_of(*setting.scene)});
    if (!property.comparison) return;
    Side other = sides_.front();
    other.property.formula = property.comparison->other;
    sides_.front().label = property.comparison->in_baseline ? "the scene" : "the first formula";
    other.label = property.comparison->in_baseline ? "the baseline" : "the second formula";
    if (property.comparison->in_baseline && report_.baseline) {
      other.model = setting.baseline_model;
      other.origin = origin_of(*setting.baseline_scene);
      other.checked = &*report_.baseline;
      other.floor = floor_of(*setting.baseline_scene);
    }
    sides_.push_back(std::move(other));
  }

  [[nodiscard]] Rerun rerun_of(const Side& side) const {
    if (source_.interrupt) throw Error("the work was interrupted");
    return {*side.model, side.origin, side.property, report_.scene.provenance.seed, source_.threads, source_.interrupt};
  }

  void add_story(const std::string& title, const Side& side, const Lineage& run, size_t films) {
    const FilmedRun filmed = film_run(rerun_of(side), run, most_points_ / films);
    const std::string_view stem = side.checked == &report_.scene ? "run" : "baseline";
    stories_.push_back({{"title", title},
                        {"side", side.label},
                        {"run", std::to_string(run.run)},
                        {"branched", !run.branches.empty()},
                        {"floor", side.floor},
                        {"command", trim(replay_line(*side.checked, run, filmed.story.seconds, stem))},
                        {"story", story_json(filmed.story)},
                        {"film", film_json(filmed.film)}});
  }

  [[nodiscard]] std::vector<SurveyedRun> survey(const Side& side) const {
    const uint64_t steps_in_run = report_.summary.agent_steps / std::max<uint64_t>(runs_taken(report_.summary), 1);
    const uint64_t affordable = std::max<uint64_t>(kMostSurveyedSteps / (steps_in_run + 1), 1);
    return survey_runs(rerun_of(side), std::min({result_.tally.runs, kMostSurveyedRuns, affordable}));
  }

  void show_measure() {
    const std::vector<SurveyedRun> runs = survey(sides_.front());
    if (runs.empty()) return;
    Json values = Json::array();
    for (const SurveyedRun& run : runs) values.push_back(short_number(run.measure));
    surveys_.push_back({{"measures", std::move(values)}});
    const auto low = std::ranges::min_element(runs, {}, &SurveyedRun::measure);
    const auto high = std::ranges::max_element(runs, {}, &SurveyedRun::measure);
    for (const auto& [title, run] : {std::pair("Highest", high), {"Lowest", low}}) {
      add_story(title, sides_.front(), static_cast<uint64_t>(run - runs.begin()), 2);
      stories_.back()["measure"] = short_number(run->measure);
      if (low == high) break;
    }
  }

  void show_formula() {
    if (const auto& rare = result_.rare) {
      if (rare->witness) add_story("The rare outcome", sides_.front(), *rare->witness, 1);
      return;
    }
    const bool against = is_bounded_above(result_);
    for (const bool holds : {against, !against}) {
      const std::optional<uint64_t> run = holds ? result_.witness : result_.counterexample;
      for (const Side& side : run ? sides_ : std::span<Side>()) {
        add_story(result_.compared ? "They differ"
                  : holds          ? "Witness"
                                   : "Counterexample",
                  side, *run, 2 * sides_.size());
      }
    }
    for (const Side& side : sides_) add_survey(side, against);
  }

  void add_survey(const Side& side, bool against) {
    Json runs = Json::array();
    for (const SurveyedRun& run : survey(side)) {
      Json places = Json::array();
      for (const Vec2 place : run.places) places.push_back(place_json(place));
      runs.push_back({run.holds, run.moment, std::move(places)});
    }
    if (runs.empty()) return;
    surveys_.push_back({{"side", side.label}, {"floor", side.floor}, {"against", against}, {"runs", std::move(runs)}});
  }

  const CheckReport& report_;
  const checker::Result& result_;
  const CheckSource& source_;
  size_t row_;
  size_t most_points_;
  Json& floors_;
  std::vector<Side> sides_;
  Json stories_ = Json::array();
  Json surveys_ = Json::array();
};

Json section_json(const SweepReport& report, const Series& series, size_t every) {
  const checker::Result& first = *series.results.front().second;
  Json section = {{"name", first.name}, {"query", first.query}, {"warnings", series.most_telling().second->warnings}};
  for (size_t k = 0; k < series.results.size(); k += every) {
    section["results"].push_back(page_result_json(report.rows[series.results[k].first], *series.results[k].second));
  }
  for (const SearchResult& search : report.searches) {
    if (search.name != first.name || search.query != first.query) continue;
    section["search"] = {{"finding", search_finding(search, report.axes.front())},
                         {"holdsAt", json_or_null(search.holds_at)},
                         {"failsAt", json_or_null(search.fails_at)}};
  }
  return section;
}

}  // namespace

std::string check_page(const PageHead& head, const SweepReport& report, const CheckSource& source) {
  CheckReport first = report.rows.front().check;
  const std::string text = report.axes.empty() ? to_text(first, false) : to_text(report, false);
  // As in the text, a search's risks are not claimed for its intervals.
  if (!report.searches.empty()) first.joint.reset();
  Json data = {{"version", first.scene.provenance.version},
               {"model", first.scene.provenance.model_kind},
               {"baseline", first.baseline ? Json(first.baseline->path) : Json()},
               {"closing", trim(text.substr(text.rfind("\n\n")))},
               {"stopped", report.error || report.stopped() != checker::StopReason::kFinished},
               {"error", json_or_null(report.error)},
               {"warnings", report.warnings},
               {"axes", Json::array()}};
  for (const TextColumn& column : result_columns(first)) data["columns"].push_back(column.heading);
  for (const SweepAxis& axis : report.axes) data["axes"].push_back(axis.name);

  const std::vector<Series> all = series_of(report);
  const size_t listed = std::min(all.size(), kMostPageResults);
  const size_t explained = std::min(all.size(), kMostExplainedProperties);
  const size_t every = thinning(report.rows.size(), kMostPageResults / listed);
  Json floors = Json::array();
  for (size_t k = 0; k < listed; ++k) {
    Json section = section_json(report, all[k], every);
    if (k < explained) {
      const auto [row, result] = all[k].most_telling();
      section["against"] = is_bounded_above(*result);
      section["row"] = row_label(report.axes, report.rows[row].values);
      Illustrator(report.rows[row].check, *result, source, row, kMostPagePoints / explained, floors)
          .illustrate(section);
    }
    data["properties"].push_back(std::move(section));
  }
  data["floors"] = std::move(floors);
  data["everyRow"] = every;
  data["explained"] = explained;
  data["total"] = all.size();
  return page_text("check", head, std::move(data), text);
}

}  // namespace crowdcheck::io
