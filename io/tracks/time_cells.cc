#include "io/tracks/time_cells.h"

#include <fmt/core.h>

#include <cmath>

namespace crowdcheck::io {
namespace {

std::string_view words_for_time(std::optional<Timestamp::Form> form) {
  if (!form) return "a number";
  if (*form == Timestamp::Form::kTimeOfDay) return "a time of day";
  return *form == Timestamp::Form::kZoned ? "a date with a time zone" : "a date without a time zone";
}

}  // namespace

bool is_timestamp(std::string_view cell) { return !timestamp_advice(cell).empty() || parse_timestamp(cell); }

double TimeCells::read(Table& row, size_t index, std::string_view name) {
  const std::string_view cell = row.binary_number(index) ? "" : row.cell(index);
  // This shortcut spares the usual table, whose times are all numbers, the parsing of timestamps.
  const bool may_be_stamp = cell.find_first_of(":-/T") != std::string::npos;
  const std::optional<Timestamp> stamp = may_be_stamp ? parse_timestamp(cell) : std::nullopt;
  if (!stamp) {
    if (const std::string_view advice = timestamp_advice(cell); !advice.empty()) {
      throw Error(row.where(index), fmt::format("cannot read {} as a time; {}", in_quotes(cell), advice));
    }
    const double number = row.number(index, name);
    check_form(row, index, std::nullopt);
    return number;
  }
  check_form(row, index, stamp->form);
  if (stamp->form == Timestamp::Form::kTimeOfDay) {
    constexpr double kLongestLeap = 20 * 3600;
    if (last_time_of_day_ && std::abs(stamp->seconds - *last_time_of_day_) > kLongestLeap) {
      throw Error(row.where(index),
                  "the times seem to pass midnight here; write them with their dates, as in 2024-02-01 00:00:01.4");
    }
    last_time_of_day_ = stamp->seconds;
  }
  return stamp->seconds;
}

void TimeCells::check_form(const Table& row, size_t index, std::optional<Timestamp::Form> form) {
  if (!first_) {
    first_ = row.where(index);
    form_ = form;
  }
  if (form == form_) return;
  throw Error(row.where(index),
              fmt::format("{} is {}, but the time on line {} is {}; write all times in one way",
                          in_quotes(row.cell(index)), words_for_time(form), first_->line(), words_for_time(form_)));
}

}  // namespace crowdcheck::io
