#include "cli/checking.h"

#include <fmt/core.h>

#include "cli/progress_bar.h"

namespace crowdcheck::cli {

class Checking::Work {};

Checking::Checking() : work_(std::make_unique<Work>()) {}

Checking::~Checking() = default;

void Checking::declare(OptionTable& /*table*/) {}

checker::Summary Checking::check(const Question& question, checker::Options options, const OptionTable& /*table*/) {
  ProgressBar bar;
  if (bar.is_enabled()) {
    options.on_progress = [&](const checker::Progress& progress) {
      bar.show(progress.fraction, progress.seconds,
               fmt::format("{}{}{} runs", question.label, question.label.empty() ? "" : ": ", progress.runs));
    };
  }
  if (question.baseline != nullptr)
    return checker::check(*question.model, *question.baseline, question.properties, options);
  return checker::check(*question.model, question.properties, options);
}

bool Checking::is_lead() { return true; }

}  // namespace crowdcheck::cli
