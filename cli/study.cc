#include "cli/study.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "cli/console.h"

namespace crowdcheck::cli {
namespace {

// A check with no time left still has to be asked, since only its summary may say that the time is up.
constexpr double kLeastSecondsLeft = 1e-9;

SweepGrid checked_grid(const CheckArguments& arguments, bool searches) {
  SweepGrid grid(arguments.scene.options.overrides, arguments.properties.constants);
  if (searches && grid.axes().size() != 1) {
    throw Error(
        fmt::format("--search needs one range, as in --set KEY=FIRST:STEP:LAST or the same with --const, not {}",
                    grid.axes().size()));
  }
  if (searches && grid.size() < 2) throw Error("--search needs a range of two or more values");
  if (!searches && grid.size() > kMostSweepRows) {
    throw Error(fmt::format("a sweep has at most {} rows, and this one has {}{}; take longer steps, or use --search",
                            kMostSweepRows, grid.size() == UINT64_MAX ? "over " : "", grid.size()));
  }
  return grid;
}

}  // namespace

Study::Study(const CheckArguments& arguments, const OptionTable& table, const std::string& program, bool searches)
    : arguments_(arguments),
      table_(table),
      searches_(searches),
      options_(arguments.statistics.options()),
      grid_(checked_grid(arguments, searches)),
      inputs_(arguments, table, program) {
  options_.seed = arguments.common.seed;
  options_.threads = arguments.common.threads;
  report_.axes = grid_.axes();
  validate_rows();
  choose_properties();
  divide_risks();
}

void Study::validate_rows() {
  for (uint64_t index = 0; index < grid_.size(); index += searches_ ? grid_.size() - 1 : 1) prepare(grid_.at(index));
}

void Study::choose_properties() {
  std::vector<logic::Property> chosen;
  Warnings left_out;
  for (size_t p = 0; p < inputs_.properties().size(); ++p) {
    const logic::Property& property = inputs_.properties()[p];
    if (searches_ && !property.threshold && !property.comparison) {
      left_out.push_back(fmt::format("{}: it has no verdict, so --search leaves it out", property.name));
      continue;
    }
    chosen_.push_back(p);
    chosen.push_back(property);
    if (!searches_) continue;
    io::SearchResult& search = report_.searches.emplace_back();
    search.name = property.name;
    search.query = property.query;
    note_search(chosen_.size() - 1, io::Bisection(grid_.size()));
  }
  if (chosen.empty()) throw Error("--search needs a property with a threshold, such as P>=0.95 [ ... ]");
  warn(left_out);
  warn(arguments_.statistics.unused_by(chosen));
}

void Study::divide_risks() {
  const bool joint = arguments_.statistics.joint();
  if (!joint && !searches_) return;
  const uint64_t rows = searches_ ? static_cast<uint64_t>(io::Bisection(grid_.size()).most_steps()) : grid_.size();
  checker::Accuracy& accuracy = options_.accuracy;
  joint_ = {accuracy.alpha, accuracy.beta, rows * (joint ? chosen_.size() : 1)};
  accuracy.alpha /= static_cast<double>(joint_->parts);
  accuracy.beta /= static_cast<double>(joint_->parts);
}

void Study::warn(const Warnings& warnings, const std::string& label) {
  for (const std::string& warning : warnings) {
    if (!warned_.insert(warning).second) continue;
    print_warnings({report_.warnings.emplace_back(label.empty() ? warning : fmt::format("{}: {}", label, warning))});
  }
}

void Study::prepare(const GridRow& row) {
  // What is said of the first row is likely to be true of all.
  const bool is_first = inputs_.properties().empty();
  try {
    warn(inputs_.prepare(row), is_first ? "" : io::row_label(report_.axes, row.values));
  } catch (const Error& error) {
    throw at_row(error, row);
  }
}

Error Study::at_row(const Error& error, const GridRow& row) const {
  std::string options;
  for (size_t k = 0; k < row.values.size(); ++k) {
    options += fmt::format(" {} {}={}", report_.axes[k].option, report_.axes[k].name, row.values[k]);
  }
  return options.empty() ? error : Error(fmt::format("{}\n(in the row with{})", error.what(), options));
}

bool Study::check_row(uint64_t index, std::span<const size_t> properties, Checking& checking) {
  const GridRow row = grid_.at(index);
  if (grid_.size() > 1) prepare(row);
  std::vector<logic::Property> asked;
  for (const size_t p : properties) asked.push_back(inputs_.properties().at(p));
  const std::string label = io::row_label(report_.axes, row.values);
  Question question = inputs_.question();
  question.properties = asked;
  question.label = label;

  checker::Options options = options_;
  const auto now = std::chrono::steady_clock::now();
  if (!started_) started_ = now;
  if (std::optional<double>& limit = options.time_limit_seconds) {
    limit = std::max(*limit - std::chrono::duration<double>(now - *started_).count(), kLeastSecondsLeft);
  }
  io::CheckReport check = inputs_.empty_report();
  check.accuracy = options.accuracy;
  check.joint = joint_;
  try {
    check.summary = checking.check(question, options, table_);
  } catch (const Error& error) {
    throw at_row(error, row);
  }
  for (const checker::Result& result : check.summary.results) {
    print_warnings(result.warnings, label.empty() ? result.name : fmt::format("{}, with {}", result.name, label));
  }
  checked_.push_back(index);
  report_.rows.push_back({row.values, std::move(check)});
  return report_.stopped() == checker::StopReason::kFinished;
}

// Properties that need the same value next share its runs.
void Study::search(Checking& checking) {
  std::vector<io::Bisection> bisections(chosen_.size(), io::Bisection(grid_.size()));
  for (bool goes_on = true; goes_on;) {
    const auto open = std::ranges::find_if(bisections, [](const io::Bisection& one) { return one.next().has_value(); });
    if (open == bisections.end()) return;
    const uint64_t index = *open->next();
    std::vector<size_t> places;
    std::vector<size_t> properties;
    for (size_t k = 0; k < bisections.size(); ++k) {
      if (bisections[k].next() != index) continue;
      places.push_back(k);
      properties.push_back(chosen_[k]);
    }
    goes_on = check_row(index, properties, checking);
    for (size_t k = 0; k < places.size(); ++k) {
      const checker::Result& result = report_.rows.back().check.summary.results[k];
      if (!goes_on && !result.complete) continue;
      bisections[places[k]].record(result.conclusion.verdict.value_or(checker::Verdict::kUndecided));
      note_search(places[k], bisections[places[k]]);
    }
  }
}

void Study::note_search(size_t place, const io::Bisection& bisection) {
  const auto value_at = [&](std::optional<uint64_t> index) {
    return index ? std::optional(report_.axes.front().range.at(*index)) : std::nullopt;
  };
  io::SearchResult& search = report_.searches[place];
  search.outcome = bisection.outcome();
  search.holds_at = value_at(bisection.holds_at());
  search.fails_at = value_at(bisection.fails_at());
  search.undecided_at = value_at(bisection.undecided_at());
  search.steps = bisection.steps();
  search.most_steps = bisection.most_steps();
}

io::SweepReport Study::carry_out(Checking& checking, const std::atomic<bool>& interrupt) {
  options_.interrupt = &interrupt;
  try {
    if (searches_) search(checking);
    for (uint64_t index = 0; !searches_ && index < grid_.size(); ++index) {
      if (!check_row(index, chosen_, checking)) break;
    }
  } catch (const Error& error) {
    if (report_.rows.empty()) throw;
    report_.error = error.what();
  }
  return std::move(report_);
}

io::CheckSetting Study::revisit(size_t row) {
  if (grid_.size() > 1) inputs_.prepare(grid_.at(checked_.at(row)));
  const Question question = inputs_.question();
  return {&inputs_.scene(), question.model, inputs_.baseline_scene(), question.baseline, question.properties};
}

}  // namespace crowdcheck::cli
