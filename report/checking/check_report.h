// The result of `check`, as text for people, JSON for scripts and CSV for spreadsheets.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "checker/options.h"
#include "checker/summary.h"
#include "report/common/provenance.h"

namespace crowdcheck::report {

struct CheckedScene {
  Provenance provenance;
  std::string path;
  std::string simulate_command;  // A shell command that lacks only the run, the duration and the output file.
};

// Error probabilities that hold for several results at once. Each result gets an equal share (Bonferroni).
struct JointRisk {
  double alpha = 0;
  double beta = 0;
  uint64_t result_count = 1;
};

struct CheckReport {
  CheckedScene scene;
  std::optional<CheckedScene> baseline;
  checker::Accuracy accuracy;  // It applies to each result separately.
  std::optional<JointRisk> joint;
  checker::Summary summary;
  Warnings warnings;  // These are about the inputs. Each result also has warnings of its own.
};

// The text leaves the warnings out, since those go to standard error.
std::string to_text(const CheckReport& report, bool colour);
std::string to_json(const CheckReport& report);

std::string to_csv(const CheckReport& report);

}  // namespace crowdcheck::report
