#include "io/files/line_reader.h"

#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/error.h"
#include "base/text/text.h"

namespace crowdcheck::io {

std::optional<LineReader::InputLine> LineReader::next() {
  line_.clear();
  bool too_long = false;
  bool complete = false;
  while (!complete && (!unread_.empty() || refill())) {
    const std::string_view piece = unread_.substr(0, unread_.find('\n'));
    complete = piece.size() < unread_.size();
    unread_.remove_prefix(piece.size() + (complete ? 1 : 0));
    too_long = too_long || line_.size() + piece.size() > max_line_bytes_;
    if (!too_long) line_ += piece;
  }
  if (too_long) return InputLine{{}, true};
  return complete || !line_.empty() ? std::optional(InputLine{line_}) : std::nullopt;
}

// Unlike fread(), read() returns what has come so far.
bool LineReader::refill() {
  constexpr size_t kReadBufferBytes = size_t{1} << 16U;
  chunk_.resize(kReadBufferBytes);
  while (!ended_ && unread_.empty()) {
    const ssize_t count = read(STDIN_FILENO, chunk_.data(), chunk_.size());
    if (count < 0 && errno != EINTR) {
      throw Error("cannot read standard input: " + lower_case(std::generic_category().message(errno)));
    }
    if (count > 0) unread_ = {chunk_.data(), static_cast<size_t>(count)};
    ended_ = count == 0;
  }
  return !ended_;
}

}  // namespace crowdcheck::io
