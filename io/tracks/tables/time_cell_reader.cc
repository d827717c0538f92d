#include "io/tracks/tables/time_cell_reader.h"

#include <fmt/core.h>

#include <cmath>

namespace crowdcheck::io {
namespace {

std::string_view describe_time_form(std::optional<Timestamp::Notation> form) {
  if (!form) return "a number";
  if (*form == Timestamp::Notation::kTimeOfDay) return "a time of day";
  return *form == Timestamp::Notation::kZoned ? "a date with a time zone" : "a date without a time zone";
}

}  // namespace

bool is_timestamp(std::string_view cell) { return !timestamp_error_hint(cell).empty() || parse_timestamp(cell); }

double TimeCellReader::read(RowReader& row, size_t index, std::string_view name) {
  const std::string_view cell = row.binary_number(index) ? "" : row.cell(index);
  // This shortcut spares the usual table, whose times are all numbers, the parsing of timestamps.
  const bool may_be_stamp = cell.find_first_of(":-/T") != std::string::npos;
  const std::optional<Timestamp> stamp = may_be_stamp ? parse_timestamp(cell) : std::nullopt;
  if (!stamp) {
    if (const std::string_view advice = timestamp_error_hint(cell); !advice.empty()) {
      throw Error(row.where(index), fmt::format("cannot read {} as a time; {}", quote_for_message(cell), advice));
    }
    const double number = row.number(index, name);
    check_form(row, index, std::nullopt);
    return number;
  }
  check_form(row, index, stamp->notation);
  if (stamp->notation == Timestamp::Notation::kTimeOfDay) {
    constexpr double kMaxTimeOfDayJumpSeconds = 20 * 3600;
    if (last_time_of_day_ && std::abs(stamp->seconds - *last_time_of_day_) > kMaxTimeOfDayJumpSeconds) {
      throw Error(row.where(index),
                  "the times seem to pass midnight here; write them with their dates, as in 2024-02-01 00:00:01.4");
    }
    last_time_of_day_ = stamp->seconds;
  }
  return stamp->seconds;
}

void TimeCellReader::check_form(const RowReader& row, size_t index, std::optional<Timestamp::Notation> form) {
  if (!first_cell_) {
    first_cell_ = row.where(index);
    form_ = form;
  }
  if (form == form_) return;
  throw Error(row.where(index), fmt::format("{} is {}, but the time on line {} is {}; write all times in one way",
                                            quote_for_message(row.cell(index)), describe_time_form(form),
                                            first_cell_->line(), describe_time_form(form_)));
}

}  // namespace crowdcheck::io
