#include "base/text/timestamp.h"

#include <algorithm>
#include <cctype>
#include <chrono>
#include <cstdint>

#include "base/text/text.h"

namespace crowdcheck {
namespace {

constexpr std::string_view kDecimalDigits = "0123456789";

// Each member function consumes its part from the front of the text. Once one has failed, the values mean nothing.
class TimestampReader {
 public:
  explicit TimestampReader(std::string_view text) : rest_(text) {}

  std::optional<Timestamp> read() {
    Timestamp::Notation form = Timestamp::Notation::kTimeOfDay;
    // The extra precision makes the sum round as the same time would if it were written as a number.
    long double seconds = 0;
    if (leading_digits() <= 2) {
      seconds = read_time_of_day(false);
    } else {
      seconds = date();
      if (take("Tt _")) seconds += read_time_of_day(true);
      form = rest_.empty() ? Timestamp::Notation::kUnzoned : Timestamp::Notation::kZoned;
      if (!rest_.empty()) seconds -= read_zone_offset();
    }
    if (failed_ || !rest_.empty()) return std::nullopt;
    return Timestamp{static_cast<double>(seconds), form};
  }

 private:
  [[nodiscard]] size_t leading_digits() const {
    return std::min(rest_.find_first_not_of(kDecimalDigits), rest_.size());
  }

  bool take(std::string_view any_of) {
    if (rest_.empty() || any_of.find(rest_.front()) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void require(bool condition) { failed_ = failed_ || !condition; }

  int read_field(size_t fewest_digits, size_t most_digits, int highest) {
    const size_t count = std::min(leading_digits(), most_digits);
    int value = 0;
    for (const char digit : rest_.substr(0, count)) value = 10 * value + (digit - '0');
    rest_.remove_prefix(count);
    require(count >= fewest_digits && value <= highest);
    return value;
  }

  int64_t date() {
    const int year = read_field(4, 4, 9999);
    const bool is_compact = !take("-/");
    const auto month = static_cast<unsigned>(read_field(is_compact ? 2 : 1, 2, 12));
    require(is_compact || take("-/"));
    const auto day = static_cast<unsigned>(read_field(is_compact ? 2 : 1, 2, 31));
    const auto date = std::chrono::year(year) / std::chrono::month(month) / std::chrono::day(day);
    require(date.ok() && (!is_compact || rest_.starts_with('T')));  // Eight digits alone are a number.
    return failed_ ? 0 : std::chrono::sys_seconds(std::chrono::sys_days(date)).time_since_epoch().count();
  }

  // Without a date, "10:30" might be minutes and seconds, so all three parts are needed.
  long double read_time_of_day(bool after_date) {
    const int hours = read_field(1, 2, 23);
    const bool has_colons = take(":");
    require(has_colons || after_date);
    long double seconds = 3600 * hours + 60 * read_field(2, 2, 59);
    if (has_colons ? !take(":") : leading_digits() == 0) {
      require(after_date);
      return seconds;
    }
    seconds += read_field(2, 2, 60);
    if (!take(".,")) return seconds;
    const std::string_view digits = rest_.substr(0, leading_digits());
    rest_.remove_prefix(digits.size());
    require(!digits.empty());
    long double fraction = 0;
    for (size_t i = digits.size(); i-- > 0;) fraction = (fraction + (digits[i] - '0')) / 10;
    return seconds + fraction;
  }

  int read_zone_offset() {
    take(" ");
    if (take("Zz")) return 0;
    if (rest_.starts_with("UTC") || rest_.starts_with("GMT")) {
      rest_.remove_prefix(3);
      if (rest_.empty()) return 0;
    }
    const bool is_west = take("-");
    require(is_west || take("+"));
    int seconds = 3600 * read_field(2, 2, 23);
    if (take(":") || !rest_.empty()) seconds += 60 * read_field(2, 2, 59);
    return is_west ? -seconds : seconds;
  }

  std::string_view rest_;
  bool failed_ = false;
};

}  // namespace

std::optional<Timestamp> parse_timestamp(std::string_view text) { return TimestampReader(trim(text)).read(); }

std::optional<double> parse_time(std::string_view text) {
  if (const std::optional<Timestamp> stamp = parse_timestamp(text)) return stamp->seconds;
  return parse_number(text);
}

std::string_view timestamp_error_hint(std::string_view text) {
  text = trim(text);
  const size_t first = text.find_first_not_of(kDecimalDigits);
  if (first == 0 || first > 4 || first + 1 == text.size()) return "";
  const char mark = text[first];
  if (mark == ':') return "write a time of day with hours, minutes and seconds on the 24-hour clock, as in 14:00:01.4";
  if (mark == ' ' && first <= 2 && std::isalpha(static_cast<unsigned char>(text[first + 1])) != 0 &&
      text.find(':') != std::string_view::npos) {
    return "write the date in digits, with the year first, as in 2024-02-01 14:00:01.4";
  }
  const size_t second = text.find_first_not_of(kDecimalDigits, first + 1);
  const bool is_date = (mark == '-' || mark == '/' || mark == '.') && second > first + 1 && second <= first + 3 &&
                       second + 1 < text.size() && text[second] == mark;
  if (!is_date) return "";
  if (first == 4) return "write a day that exists and the 24-hour clock, as in 2024-02-01T14:00:01.4+01:00";
  return "the order of day and month differs between countries, so write the year first, as in 2024-02-01 14:00:01.4";
}

}  // namespace crowdcheck
