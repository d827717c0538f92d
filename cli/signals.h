// Ctrl-C, SIGTERM and closed pipes.
#pragma once

#include <atomic>

namespace crowdcheck::cli {

// From here on Ctrl-C ends the program with 130, and a reader that goes away, as `head` does, ends it silently.
void handle_signals();

// While one lives, Ctrl-C only raises a flag, so that the work can be wound up. Pressed again, it ends the program.
// SIGTERM, which is how mpirun and batch systems stop a job, then counts as Ctrl-C.
class InterruptFlag {
 public:
  InterruptFlag();
  InterruptFlag(const InterruptFlag&) = delete;
  InterruptFlag& operator=(const InterruptFlag&) = delete;
  ~InterruptFlag();

  [[nodiscard]] const std::atomic<bool>& raised() const { return *raised_; }

 private:
  const std::atomic<bool>* raised_;  // The host's, if there is one.
};

// As if Ctrl-C had been pressed while an InterruptFlag lives.
void raise_interrupt();

// Thrown by a command that has nothing to show for work that was interrupted.
struct Interrupted {};

}  // namespace crowdcheck::cli
