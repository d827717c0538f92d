#include "cli/signals.h"

#include <chrono>
#include <csignal>
#include <cstdlib>

#include "cli/command.h"
#include "cli/host.h"

namespace crowdcheck::cli {
namespace {

using SignalClock = std::chrono::steady_clock;

// timeout(1) and the like signal both the process and its group, which is not the user asking twice.
constexpr std::chrono::milliseconds kSameKeyPress(500);

std::atomic<bool> winding_up_allowed = false;
std::atomic<bool> interrupt_raised = false;
std::atomic<SignalClock::time_point> first_interrupt;

void on_interrupt(int /*signal*/) {
  const SignalClock::time_point now = SignalClock::now();
  SignalClock::time_point first;
  if (first_interrupt.compare_exchange_strong(first, now)) first = now;
  if (!winding_up_allowed || now - first > kSameKeyPress) std::_Exit(static_cast<int>(ExitCode::kInterrupted));
  interrupt_raised = true;
}

void on_terminate(int signal) {
  if (winding_up_allowed) {
    // No reason to hurry: mpirun passes on what the batch system has sent already, and both follow it with SIGKILL.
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

InterruptFlag::InterruptFlag() : raised_(&interrupt_raised) {
  winding_up_allowed = true;
  if (const Host* host = current_host(); host != nullptr && host->interrupt != nullptr) raised_ = host->interrupt;
}

InterruptFlag::~InterruptFlag() { winding_up_allowed = false; }

void raise_interrupt() {
  if (current_host() == nullptr) interrupt_raised = true;
}

}  // namespace crowdcheck::cli
