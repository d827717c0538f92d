#include "base/error.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/text/text.h"

namespace crowdcheck {
namespace {

bool is_continuation_byte(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

size_t count_characters(std::string_view text) {
  return text.size() - static_cast<size_t>(std::ranges::count_if(text, is_continuation_byte));
}

std::string_view text_before(const SourcePosition& where) {
  return where.source ? std::string_view(where.source->text).substr(0, where.offset) : std::string_view();
}

std::string_view last_line(std::string_view text) { return text.substr(text.rfind('\n') + 1); }

// Counts the edits that turn one word into the other. Swapping two neighbouring bytes counts as one edit.
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> older(b.size() + 1);
  std::vector<size_t> previous(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

size_t SourcePosition::line() const {
  if (source && source->table) return 1 + offset;
  return 1 + static_cast<size_t>(std::ranges::count(text_before(*this), '\n'));
}

size_t SourcePosition::column() const { return 1 + count_characters(last_line(text_before(*this))); }

std::string format_diagnostic(const SourcePosition& where, std::string_view cause) {
  if (!where.source) return std::string(cause);
  if (where.source->table) return fmt::format("{}:{}: {}", where.source->name, where.line(), cause);
  std::string_view left = last_line(text_before(where));
  std::string_view right = std::string_view(where.source->text).substr(text_before(where).size());
  right = right.substr(0, right.find('\n'));

  // Of a long line, only the part round the caret is shown.
  constexpr size_t kContext = 70;
  const bool cut_left = left.size() > kContext;
  const bool cut_right = right.size() > kContext;
  if (cut_left) left.remove_prefix(left.size() - kContext);
  while (!left.empty() && is_continuation_byte(left.front())) left.remove_prefix(1);
  if (cut_right) {
    size_t end = kContext;
    while (end > 0 && is_continuation_byte(right[end])) --end;
    right = right.substr(0, end);
  }
  std::string shown = fmt::format("{}{}{}{}", cut_left ? "..." : "", left, right, cut_right ? "..." : "");
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' '; }, ' ');
  const std::string indent(count_characters(left) + (cut_left ? 3 : 0), ' ');
  return fmt::format("{}:{}:{}: {}\n  {}\n  {}^", where.source->name, where.line(), where.column(), cause, shown,
                     indent);
}

std::string did_you_mean(std::string_view wrong, std::span<const std::string> known) {
  constexpr size_t kLongestName = 200;
  if (wrong.size() > kLongestName) return "";
  const std::string* closest = nullptr;
  size_t least = 1 + std::max<size_t>(1, (wrong.size() + 1) / 3);
  for (const std::string& name : known) {
    if (name.size() > kLongestName) continue;
    if (const size_t distance = edit_distance(lower_case(wrong), lower_case(name)); distance < least) {
      least = distance;
      closest = &name;
    }
  }
  return closest != nullptr ? fmt::format("; did you mean '{}'?", *closest) : "";
}

}  // namespace crowdcheck
