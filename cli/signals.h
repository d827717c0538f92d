// Ctrl-C and closed pipes.
#pragma once

#include <atomic>

namespace crowdcheck::cli {

// From here on Ctrl-C ends the program with 130, and a reader that goes away, as `head` does, ends it silently.
void handle_signals();

// While one lives, Ctrl-C only raises a flag, so that the work can be wound up. Pressed again, it ends the program.
class InterruptFlag {
 public:
  InterruptFlag();
  InterruptFlag(const InterruptFlag&) = delete;
  InterruptFlag& operator=(const InterruptFlag&) = delete;
  ~InterruptFlag();

  [[nodiscard]] const std::atomic<bool>& raised() const;
};

// Thrown by a command that has nothing to show for work that was interrupted.
struct Interrupted {};

}  // namespace crowdcheck::cli
