#include "report/checking/bench_report.h"

#include <fmt/core.h>

#include "report/common/json.h"
#include "report/common/text_table.h"

namespace crowdcheck::report {
namespace {

constexpr int kBenchFormat = 1;

// The rates of one measurement, all per second.
struct BenchRates {
  double runs;
  double agent_steps;
  double monitor_steps;

  BenchRates(const checker::Throughput& row, const checker::Profile& profile)
      : runs(static_cast<double>(row.runs) / row.seconds),
        agent_steps(static_cast<double>(row.agent_steps) / row.seconds),
        monitor_steps(runs * static_cast<double>(profile.monitor_steps) / static_cast<double>(profile.runs)) {}
};

// Formats a rate to three significant digits, as in "5.12", "51.2k" or "512M".
std::string abbreviated_rate(double rate) {
  for (const std::string_view prefix : {"", "k", "M"}) {
    if (rate < 999.5) return fmt::format("{:.{}f}{}", rate, rate < 9.995 ? 2 : (rate < 99.95 ? 1 : 0), prefix);
    rate /= 1000;
  }
  return fmt::format("{:.2f}G", rate);
}

std::string rates_table(const BenchReport& report, bool colour) {
  std::vector<std::vector<TextCell>> rows;
  for (const BenchSeries& series : report.series) {
    for (const checker::Throughput& row : series.rows) {
      const BenchRates rates(row, series.profile);
      const double speed_up = rates.runs / BenchRates(series.rows.front(), series.profile).runs;
      rows.push_back({{series.instruction_set},
                      {std::to_string(row.threads)},
                      {abbreviated_rate(rates.runs)},
                      {abbreviated_rate(rates.agent_steps)},
                      {abbreviated_rate(rates.monitor_steps)},
                      {row.threads > 1 ? fmt::format("{:.2f}", speed_up) : ""}});
    }
  }
  if (rows.empty()) return "";
  return '\n' + format_table({{"instruction set"},
                              {"threads", true},
                              {"runs/s", true},
                              {"agent-steps/s", true},
                              {"monitor steps/s", true},
                              {"speed-up", true}},
                             rows, colour);
}

std::string time_shares_table(const BenchReport& report, bool colour) {
  const auto percent = [](double share) { return TextCell{fmt::format("{:.1f}%", 100 * share)}; };
  std::vector<std::vector<TextCell>> rows;
  for (const BenchSeries& series : report.series) {
    const checker::Profile& profile = series.profile;
    rows.push_back({{series.instruction_set},
                    percent(profile.simulation),
                    percent(profile.observables),
                    percent(profile.monitors)});
  }
  if (rows.empty()) return "";
  return '\n' + format_table({{"share of time"}, {"simulation", true}, {"observables", true}, {"monitors", true}}, rows,
                             colour);
}

Json bench_row_json(const BenchSeries& series, const checker::Throughput& row) {
  const BenchRates rates(row, series.profile);
  return {{"instruction_set", series.instruction_set},
          {"threads", row.threads},
          {"runs", row.runs},
          {"agent_steps", row.agent_steps},
          {"seconds", row.seconds},
          {"runs_per_second", rates.runs},
          {"agent_steps_per_second", rates.agent_steps},
          {"monitor_steps_per_second", rates.monitor_steps}};
}

Json bench_profile_json(const BenchSeries& series) {
  const checker::Profile& profile = series.profile;
  return {{"instruction_set", series.instruction_set},
          {"runs", profile.runs},
          {"monitor_steps", profile.monitor_steps},
          {"shares",
           {{"simulation", profile.simulation}, {"observables", profile.observables}, {"monitors", profile.monitors}}},
          {"clock_share", profile.clock_share}};
}

}  // namespace

std::string to_text(const BenchReport& report, bool colour) {
  const size_t count = report.properties.size();
  return fmt::format("{}, {} {}\n{}; {}\n{}{}{}", report.cpu.value_or("Unknown processor"), report.cores,
                     report.cores == 1 ? "core" : "cores", report.scene.value_or("20 people in counterflow"),
                     count == 1 ? report.properties.front() : fmt::format("{} properties", count),
                     rates_table(report, colour), time_shares_table(report, colour),
                     report.interrupted ? "\nInterrupted.\n" : "");
}

std::string to_json(const BenchReport& report) {
  const auto or_null = [](const std::optional<std::string>& text) { return text ? Json(*text) : Json(); };
  Json rows = Json::array();
  Json profiles = Json::array();
  for (const BenchSeries& series : report.series) {
    for (const checker::Throughput& row : series.rows) rows.push_back(bench_row_json(series, row));
    profiles.push_back(bench_profile_json(series));
  }
  const Json document = {{"format", kBenchFormat},
                         {"version", report.provenance.version},
                         {"seed", report.provenance.seed},
                         {"model", {{"kind", report.provenance.model_kind}}},
                         {"cpu", or_null(report.cpu)},
                         {"cores", report.cores},
                         {"scene", or_null(report.scene)},
                         {"properties", report.properties},
                         {"rows", rows},
                         {"profiles", profiles},
                         {"stopped", report.interrupted ? Json("interrupted") : Json()},
                         {"warnings", report.warnings}};
  return json_text(document);
}

}  // namespace crowdcheck::report
