#include "logic/parse/syntax.h"

#include <algorithm>
#include <array>

namespace crowdcheck::logic {
namespace {

constexpr std::array<std::string_view, 3> kQuoteMarks = {"\"", "“", "”"};

size_t quote_mark_length(std::string_view text) {
  const auto* mark = std::ranges::find_if(kQuoteMarks, [&](std::string_view m) { return text.starts_with(m); });
  return mark == kQuoteMarks.end() ? 0 : mark->size();
}

// The length of the string or quoted name that `text` begins with, or else 1.
size_t verbatim_length(std::string_view text) {
  if (text.front() == '`') return std::min(text.find('`', 1), text.size() - 1) + 1;
  size_t length = quote_mark_length(text);
  if (length == 0) return 1;
  while (length < text.size() && quote_mark_length(text.substr(length)) == 0) ++length;
  return length + quote_mark_length(text.substr(length));
}

}  // namespace

std::string single_line_text(const Source& source, size_t begin, size_t end) {
  std::string line;
  std::string_view rest = std::string_view(source.text).substr(begin, end - begin);
  while (!rest.empty()) {
    if (rest.starts_with("//")) {
      rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
    } else if (static_cast<unsigned char>(rest.front()) <= ' ') {
      if (!line.empty() && line.back() != ' ') line += ' ';
      rest.remove_prefix(1);
    } else {
      const size_t length = verbatim_length(rest);
      line += rest.substr(0, length);
      rest.remove_prefix(length);
    }
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

std::string excerpt(const Source& source, size_t begin, size_t end) {
  constexpr size_t kLongest = 60;
  std::string line = single_line_text(source, begin, end);
  if (line.size() <= kLongest) return line;
  size_t cut = kLongest;
  // Never cut inside a UTF-8 character.
  while (cut > 0 && (static_cast<unsigned char>(line[cut]) & 0xC0U) == 0x80U) --cut;
  return line.substr(0, cut) + "...";
}

}  // namespace crowdcheck::logic
