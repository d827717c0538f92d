// All the checks of one call: a single one, a sweep or a search.
//
// In a cluster every process goes through this, so what is checked next depends on the summaries alone.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "cli/check_inputs.h"
#include "io/html/pages.h"

namespace crowdcheck::cli {

inline constexpr uint64_t kMostSweepRows = 10000;

class Study {
 public:
  // Prepares each row that is sure to be checked, so that a mistake shows before any time is spent. Throws Error.
  Study(const CheckArguments& arguments, const OptionTable& table, const std::string& program, bool searches);

  // Call it once. A single check gives one row and no axes. Throws Error only if there is no row to report.
  io::SweepReport carry_out(Checking& checking, const std::atomic<bool>& interrupt);

  // Afterwards, turns again to a row of the report. The answer is valid until the next call. Throws Error.
  io::CheckSetting revisit(size_t row);

 private:
  void validate_rows();
  void choose_properties();
  void divide_risks();
  void warn(const Warnings& warnings, const std::string& label = "");
  void prepare(const GridRow& row);
  [[nodiscard]] Error at_row(const Error& error, const GridRow& row) const;

  // Adds a row for these properties, and says whether it had all its runs.
  bool check_row(uint64_t index, std::span<const size_t> properties, Checking& checking);
  void search(Checking& checking);
  void note_search(size_t place, const io::Bisection& bisection);

  const CheckArguments& arguments_;
  const OptionTable& table_;
  bool searches_;
  checker::Options options_;
  SweepGrid grid_;
  CheckInputs inputs_;
  std::vector<size_t> chosen_;  // The properties that are checked.
  std::optional<io::JointRisk> joint_;
  std::set<std::string> warned_;
  std::optional<std::chrono::steady_clock::time_point> started_;  // When the first check began.
  io::SweepReport report_;
  std::vector<uint64_t> checked_;  // Where in the grid each of its rows is.
};

}  // namespace crowdcheck::cli
