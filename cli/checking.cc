#include "cli/checking.h"

#include <fmt/core.h>

#include <optional>
#include <string>
#include <utility>

#include "base/instruction_set.h"
#include "checker/cluster/cluster.h"
#include "checker/cluster/wire.h"
#include "cli/checkpointer.h"
#include "cli/program.h"
#include "cli/progress_bar.h"
#include "cli/signals.h"

namespace crowdcheck::cli {
namespace {

using FactList = std::vector<std::pair<std::string, std::string>>;

// The facts, and the digest of the model.
using RankOpinion = std::pair<FactList, std::string>;

std::string opinion_on(const Identity& identity, std::string_view label) {
  FactList facts(identity.call.begin(), identity.call.end());
  facts.insert(facts.end(), identity.accuracy.begin(), identity.accuracy.end());
  facts.emplace_back("the instruction set", instruction_set());
  facts.emplace_back("the row", label);
  return checker::pack(RankOpinion(facts, identity.model));
}

void require_one_check(std::span<const std::string> opinions) {
  const auto [facts, model] = checker::unpack<RankOpinion>(opinions[0]);
  for (size_t rank = 1; rank < opinions.size(); ++rank) {
    if (opinions[rank] == opinions[0]) continue;
    const FactList others = checker::unpack<RankOpinion>(opinions[rank]).first;
    const std::string what = difference({others.begin(), others.end()}, {facts.begin(), facts.end()})
                                 .value_or("the model's runs differ, so it must be another build of crowdcheck");
    throw Error(fmt::format("rank {} does not have the check that rank 0 has: {}", rank, what));
  }
}

void show_progress(ProgressBar& bar, const checker::Progress& progress, std::string_view label, double earlier_seconds,
                   std::optional<double> limit) {
  // The time limit is for this call, and the work for all calls together.
  const bool ends_by_limit = limit && progress.fraction <= progress.seconds / *limit;
  bar.show(progress.fraction, progress.seconds + (ends_by_limit ? 0 : earlier_seconds),
           fmt::format("{}{}{} runs", label, label.empty() ? "" : ": ", progress.runs));
}

}  // namespace

class Checking::Work {
 public:
  // Settles where the check starts from, on all ranks. Returns why it gets no new runs, or nothing.
  std::string prepare(const Question& question, const checker::Options& options, const OptionTable& table,
                      checker::Course& course) {
    if (course.cluster == nullptr && path.empty()) return "";
    const Identity identity = identity_of(question, options, table);
    const auto open = [&] {
      if (path.empty()) return std::string();
      if (!checkpointer) open_checkpoint(identity, OptionTable(table).options());
      checkpointer->begin(std::string(question.label), identity, course);
      return checkpointer->frozen_because();
    };
    if (course.cluster == nullptr) return open();
    return course.cluster->consult(opinion_on(identity, question.label), [&](std::span<const std::string> opinions) {
      require_one_check(opinions);
      return open();
    });
  }

  std::string path;
  std::optional<Checkpointer> checkpointer;  // On the lead alone.

 private:
  void open_checkpoint(const Identity& identity, const std::vector<Option>& options) {
    for (const Option& option : options) {
      if (!is_output(option) || option.given.empty() || !io::is_same_file(option.given[0], path)) continue;
      throw Error(fmt::format("--checkpoint and {} both name '{}'", option.spec.name(), path));
    }
    checkpointer.emplace(path, identity.call);
  }
};

Checking::Checking() : work_(std::make_unique<Work>()) {}

Checking::~Checking() = default;

void Checking::declare(OptionTable& table) {
  table.add({"--checkpoint", "FILE", "Save the runs there as they come, and go on from those it has"}, work_->path);
  io::start_input_log();
}

checker::Summary Checking::check(const Question& question, checker::Options options, const OptionTable& table) {
  if (!options.threads) options.threads = membership().threads;
  checker::Course course;
  course.cluster = membership().cluster;
  const std::string frozen_because = work_->prepare(question, options, table, course);
  Checkpointer* const checkpointer = work_->checkpointer ? &*work_->checkpointer : nullptr;
  const double earlier_seconds = checkpointer != nullptr ? checkpointer->earlier_seconds() : 0;

  ProgressBar bar;
  if (bar.is_enabled()) {
    options.on_progress = [&](const checker::Progress& progress) {
      show_progress(bar, progress, question.label, earlier_seconds, options.time_limit_seconds);
    };
  }
  checker::Summary summary = checker::check(*question.model, question.baseline, question.properties, options, course);
  if (checkpointer != nullptr)
    checkpointer->end(!question.label.empty() && summary.stopped == checker::StopReason::kFinished);

  summary.seconds += earlier_seconds;
  if (!frozen_because.empty()) {
    for (checker::Result& result : summary.results) result.warnings.push_back(frozen_because);
  }
  // The signal may have come to another rank.
  if (summary.stopped == checker::StopReason::kInterrupted) raise_interrupt();
  return summary;
}

bool Checking::is_lead() { return membership().cluster == nullptr || membership().cluster->is_lead(); }

}  // namespace crowdcheck::cli
