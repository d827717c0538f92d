// Handles Ctrl-C, SIGTERM and closed pipes.
#pragma once

#include <atomic>

namespace crowdcheck::cli {

// After this call, Ctrl-C ends the program with exit code 130, and a reader that goes away, as `head` does, ends it
// silently.
void handle_signals();

// Between these two calls, Ctrl-C only sets the returned flag, so that a job can stop in good order. Pressing it again
// ends the program. SIGTERM, with which mpirun and batch systems stop a job, then counts as Ctrl-C.
const std::atomic<bool>& begin_catching_interrupts();
void end_catching_interrupts();

}  // namespace crowdcheck::cli
