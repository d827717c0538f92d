#include "cli/signals.h"

#include <chrono>
#include <csignal>
#include <cstdlib>

#include "cli/command.h"

namespace crowdcheck::cli {
namespace {

using SignalClock = std::chrono::steady_clock;

// timeout(1) and the like signal both the process and its group, which is not the user asking twice.
constexpr std::chrono::milliseconds kSameKeyPress(500);

std::atomic<bool> catches_interrupts = false;
std::atomic<bool> interrupt_raised = false;
std::atomic<SignalClock::time_point> first_interrupt;

void on_interrupt(int /*signal*/) {
  const SignalClock::time_point now = SignalClock::now();
  SignalClock::time_point first;
  if (first_interrupt.compare_exchange_strong(first, now)) first = now;
  if (!catches_interrupts || now - first > kSameKeyPress) std::_Exit(static_cast<int>(ExitCode::kInterrupted));
  interrupt_raised = true;
}

void on_terminate(int signal) {
  if (catches_interrupts) {
    // A second SIGTERM does not end the program, since mpirun passes on the one that the batch system has sent already.
    // Both follow it with SIGKILL in the end.
    interrupt_raised = true;
  } else {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

}  // namespace

void handle_signals() {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_terminate);
  std::signal(SIGPIPE, SIG_DFL);
  // A file size limit then fails the write, which is reported and cleaned up like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

const std::atomic<bool>& begin_catching_interrupts() {
  catches_interrupts = true;
  return interrupt_raised;
}

// After an interrupt, its repetition must not end the program before the results have been printed.
void end_catching_interrupts() { catches_interrupts = interrupt_raised.load(); }

}  // namespace crowdcheck::cli
