// A line on standard error that shows how long the work has yet to go.
#pragma once

#include <string_view>

namespace crowdcheck::cli {

// Appears only on a terminal and after a second, and leaves nothing behind. For one thread at a time.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  [[nodiscard]] bool is_enabled() const { return enabled_; }

  // `fraction` of the work took `seconds`. May be called as often as is convenient.
  void show(double fraction, double seconds, std::string_view detail);

 private:
  bool enabled_;
  bool drawn_ = false;
  double next_draw_seconds_ = 1;
};

}  // namespace crowdcheck::cli
