#include "cli/console_context.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "cli/console.h"
#include "cli/signals.h"

namespace crowdcheck::cli {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";

std::string time_left_text(double fraction, double seconds) {
  if (fraction <= 0) return "unknown";
  const double left = std::ceil(seconds * (1 - fraction) / fraction);
  if (left < 120) return fmt::format("{:.0f} s", left);
  if (left < 2 * 3600) return fmt::format("{:.0f} min", left / 60);
  return left < 48 * 3600 ? fmt::format("{:.0f} h", left / 3600) : fmt::format("{:.0f} days", left / 86400);
}

}  // namespace

ConsoleContext::ConsoleContext() : shows_bar_(is_terminal(STDERR_FILENO)) {}

void ConsoleContext::on_warning(const std::string& warning) { print_warning(warning); }

void ConsoleContext::on_status(std::string_view line) {
  on_progress_end();
  print_status(line);
}

const std::atomic<bool>& ConsoleContext::begin_interruptible() { return begin_catching_interrupts(); }

void ConsoleContext::end_interruptible() { end_catching_interrupts(); }

void ConsoleContext::on_progress_end() {
  if (std::exchange(bar_is_drawn_, false)) print_status(kClearLine);
  next_draw_seconds_ = kFirstDrawSeconds;
}

void ConsoleContext::on_progress(double fraction, double seconds, std::string_view detail) {
  constexpr size_t kWidth = 24;
  constexpr double kRedrawSeconds = 0.09;
  if (!shows_bar_ || seconds < next_draw_seconds_) return;
  next_draw_seconds_ = seconds + kRedrawSeconds;
  bar_is_drawn_ = true;
  fraction = std::clamp(fraction, 0.0, 1.0);
  const std::string filled(static_cast<size_t>(fraction * kWidth), '#');
  print_status(fmt::format("{}[{:.<{}}] {:3.0f}%  {}  ETA {}", kClearLine, filled, kWidth, std::floor(100 * fraction),
                           detail, time_left_text(fraction, seconds)));
}

}  // namespace crowdcheck::cli
