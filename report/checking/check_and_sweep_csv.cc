// The CSV of a check or a sweep, with one line for each property and each row of the sweep.
#include <fmt/format.h>

#include <algorithm>

#include "io/files/delimited_text.h"
#include "report/checking/check_report.h"
#include "report/checking/result_fields.h"
#include "report/checking/sweep_report.h"

namespace crowdcheck::report {
namespace {

// A text that begins like a formula gets a leading apostrophe, so that a spreadsheet does not evaluate it.
std::string text_field(std::string_view text) {
  const size_t first = text.find_first_not_of(" \t\r\n");
  const bool like_formula = first != std::string::npos && text.find_first_of("=+-@") == first;
  return io::quote_cell(fmt::format("{}{}", like_formula ? "'" : "", text), ",;\t");
}

// Adding zero turns -0 into 0.
std::string number_field(std::optional<double> value) { return value ? fmt::to_string(*value + 0.0) : ""; }

std::string count_field(std::optional<uint64_t> count) { return count ? fmt::to_string(*count) : ""; }

struct CsvField {
  std::string_view heading;
  std::string text;
};

std::vector<CsvField> result_csv_fields(const checker::PropertyResult& result, double alpha) {
  const auto& [interval, verdict, claim] = result.conclusion;
  const auto& measured = result.measured;
  const auto& compared = result.compared;
  const auto& rare = result.rare;
  return {{"name", text_field(result.name)},
          {"query", text_field(result.query)},
          {"verdict", std::string(verdict ? display_name(*verdict) : "")},
          {"estimate", number_field(result.estimate())},
          {"low", number_field(interval.low)},
          {"high", number_field(interval.high)},
          {"alpha", number_field(alpha)},
          {"guarantee", std::string(guarantee_name(result))},
          {"method", result.method},
          {"runs", count_field(result.tally.runs)},
          {"successes", count_field(success_count(result))},
          {"complete", fmt::to_string(result.complete)},
          {"witness", count_field(result.witness)},
          {"counterexample", count_field(result.counterexample)},
          {"censored", measured ? count_field(measured->censored) : ""},
          {"lower_bound", measured ? fmt::to_string(measured->lower_bound) : ""},
          {"probability", compared ? number_field(share_of_runs(result, result.tally.successes)) : ""},
          {"other_probability", compared ? number_field(share_of_runs(result, compared->second_successes)) : ""},
          {"rare_value", rare ? fmt::to_string(rare->holds) : ""},
          {"rare_probability", rare ? number_field(rare->probability) : ""},
          {"rare_low", rare ? number_field(rare->interval.low) : ""},
          {"rare_high", rare ? number_field(rare->interval.high) : ""}};
}

std::string csv_header_line(const std::vector<SweepAxis>& axes) {
  const std::vector<CsvField> fields = result_csv_fields({}, 0);
  std::vector<std::string> headings;
  for (const SweepAxis& axis : axes) {
    const bool taken = std::ranges::count(fields, axis.name, &CsvField::heading) > 0;
    headings.push_back(text_field(taken ? axis.option.substr(2) + '.' + axis.name : axis.name));
  }
  for (const CsvField& field : fields) headings.emplace_back(field.heading);
  return fmt::format("{}\n", fmt::join(headings, ","));
}

std::string csv_lines(const std::vector<double>& values, const CheckReport& report) {
  std::string text;
  for (const checker::PropertyResult& result : report.summary.results) {
    for (const double value : values) text += number_field(value) + ',';
    for (const CsvField& field : result_csv_fields(result, report.accuracy.alpha)) text += field.text + ',';
    text.back() = '\n';
  }
  return text;
}

}  // namespace

std::string to_csv(const CheckReport& report) { return csv_header_line({}) + csv_lines({}, report); }

std::string to_csv(const SweepReport& report) {
  std::string text = csv_header_line(report.axes);
  for (const SweepRow& row : report.rows) text += csv_lines(row.values, row.check);
  return text;
}

}  // namespace crowdcheck::report
