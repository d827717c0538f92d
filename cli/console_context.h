// Connects a job to the terminal: its warnings and its progress bar go to standard error, and Ctrl-C interrupts it.
#pragma once

#include "app/common/job_context.h"

namespace crowdcheck::cli {

// The progress bar appears only on a terminal and after a second, and it leaves nothing behind.
class ConsoleContext final : public app::JobContext {
 public:
  ConsoleContext();

  void on_warning(const std::string& warning) override;
  void on_status(std::string_view line) override;
  [[nodiscard]] bool wants_progress() const override { return shows_bar_; }
  void on_progress(double fraction, double seconds, std::string_view detail) override;
  void on_progress_end() override;
  const std::atomic<bool>& begin_interruptible() override;
  void end_interruptible() override;

 private:
  static constexpr double kFirstDrawSeconds = 1;

  bool shows_bar_;
  bool bar_is_drawn_ = false;
  double next_draw_seconds_ = kFirstDrawSeconds;
};

}  // namespace crowdcheck::cli
