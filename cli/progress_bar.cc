#include "cli/progress_bar.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "cli/console.h"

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

ProgressBar::ProgressBar() : enabled_(is_terminal(STDERR_FILENO)) {}

ProgressBar::~ProgressBar() {
  if (drawn_) print_aside(kClearLine);
}

void ProgressBar::show(double fraction, double seconds, std::string_view detail) {
  constexpr size_t kWidth = 24;
  constexpr double kRedrawSeconds = 0.09;
  if (!enabled_ || seconds < next_draw_seconds_) return;
  next_draw_seconds_ = seconds + kRedrawSeconds;
  drawn_ = true;
  fraction = std::clamp(fraction, 0.0, 1.0);
  const std::string filled(static_cast<size_t>(fraction * kWidth), '#');
  print_aside(fmt::format("{}[{:.<{}}] {:3.0f}%  {}  ETA {}", kClearLine, filled, kWidth, std::floor(100 * fraction),
                          detail, time_left_text(fraction, seconds)));
}

}  // namespace crowdcheck::cli
