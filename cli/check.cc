// crowdcheck check: how likely the properties are in a scene.
#include <algorithm>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/reporting.h"
#include "cli/signals.h"
#include "cli/study.h"
#include "io/files.h"

namespace crowdcheck::cli {
namespace {

// A search is bound to see failures on its way, so only its outcome counts.
ExitCode exit_code_of(const io::SweepReport& report) {
  const auto any = [&](checker::Verdict verdict, io::SearchOutcome outcome) {
    if (!report.searches.empty()) return std::ranges::count(report.searches, outcome, &io::SearchResult::outcome) > 0;
    return std::ranges::any_of(report.rows, [&](const io::SweepRow& row) {
      return std::ranges::any_of(row.check.summary.results,
                                 [&](const checker::Result& one) { return one.conclusion.verdict == verdict; });
    });
  };
  if (any(checker::Verdict::kFails, io::SearchOutcome::kFailsAtBothEnds)) return ExitCode::kFails;
  const bool open = report.stopped() != checker::StopReason::kFinished ||
                    any(checker::Verdict::kUndecided, io::SearchOutcome::kUndecided);
  return open ? ExitCode::kUndecided : ExitCode::kDone;
}

class CheckCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"check",
            "Estimate or test how likely properties are in a scene",
            {"examples/corridor.yaml examples/corridor.bltl",
             "examples/corridor.yaml -p 'P=? [ G<=10 spread(family) < 2 ]' --epsilon 0.03",
             "obsmat.txt --at 647 --map map.xml -p 'P>=0.9 [ G<=4 forall p in everyone: gap(p) > 0 ]'",
             "examples/bottleneck.yaml -p 'P>=0.9 [ F<=25 size(room) = 0 ]' --set numbers.door=0.8:0.05:2 --search"}};
  }

  void declare(OptionTable& table) override {
    arguments_.common.declare(table);
    table.add({"--csv", "", "Print the results as CSV instead of text"}, csv_);
    table.add({"-o,--output", "FILE", "Also write the results to a CSV file"}, output_);
    table.add({"--warn-unfamiliar", "", "Warn if the observed people move unlike those the detector learned from"},
              arguments_.warn_unfamiliar);
    reporting_.declare(table);
    checking_.declare(table);
    arguments_.scene.declare(table);
    arguments_.properties.declare(table);
    arguments_.statistics.declare(table);
    table.begin_section("Sweeps (a value of --set or --const may be a range, FIRST:STEP:LAST)");
    table.add({"--search", "", "Find where in the one range each verdict changes"}, search_);
    table.begin_section("Comparing two scenes");
    table.add({"--baseline", "SCENE", "Test whether each probability is at least as good as in this scene"},
              arguments_.baseline);
    table.add({"--baseline-set", "KEY=VALUE", "Override a key of the baseline alone; may be repeated"},
              arguments_.baseline_overrides);
  }

  ExitCode run(const std::string& program, const OptionTable& table) override {
    arguments_.common.apply();
    settle_outputs();
    require_no_properties_at(arguments_.scene.path, "scene");
    arguments_.properties.require_some();
    Study study(arguments_, table, program, search_);
    if (!output_.empty()) require_writable(output_);
    require_name_fits(output_, "-o", "CSV");
    reporting_.prepare(program, "check", table);

    const InterruptFlag interrupt;
    io::SweepReport report = study.carry_out(checking_, interrupt.raised());
    if (report.axes.empty()) report.rows.front().check.warnings = report.warnings;
    const io::CheckSource source = {[&](size_t row) { return study.revisit(row); }, arguments_.common.threads,
                                    interrupt.raised()};
    reporting_.deliver([&](const io::PageHead& head) { return io::check_page(head, report, source); },
                       [&] { report.axes.empty() ? show(report.rows.front().check) : show(report); });
    if (report.error) throw Error(*report.error);
    return interrupt.raised() ? ExitCode::kInterrupted : exit_code_of(report);
  }

 private:
  void settle_outputs() {
    csv_ = csv_ || output_ == "-";
    if (csv_ && arguments_.common.json) throw Error("--json takes standard output, so the CSV needs -o FILE");
    if (output_ == "-" || !Checking::is_lead()) output_.clear();
  }

  template <typename Report>
  void show(const Report& report) const {
    const std::string text = csv_                     ? io::to_csv(report)
                             : arguments_.common.json ? io::to_json(report)
                                                      : io::to_text(report, wants_colour());
    // The file comes first, since a closed pipe ends the program. If it fails, the results are still shown.
    try {
      if (!output_.empty()) {
        io::OutputFile file(output_);
        file.write(io::to_csv(report));
        file.commit();
      }
    } catch (const Error&) {
      print(text);
      throw;
    }
    print(text);
  }

  CheckArguments arguments_;
  Checking checking_;
  Reporting reporting_;
  bool search_ = false;
  bool csv_ = false;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace crowdcheck::cli
