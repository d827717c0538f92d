// Results, as text for people and as JSON for scripts.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "base/error.h"
#include "checker/options.h"
#include "checker/summary.h"
#include "logic/trace.h"
#include "simulator/parameters.h"

namespace crowdcheck::io {

// What it takes, beside the scene, to get the same runs again.
struct Provenance {
  std::string version;
  std::string instruction_set;
  uint64_t seed = 0;
  std::string model_kind;
  SfmParameters parameters;
};

struct CheckReport {
  Provenance provenance;
  checker::Accuracy accuracy;
  checker::Summary summary;
  Warnings warnings;  // About the inputs. Each result has its own too.

  // The shell command that writes so many seconds of a run.
  std::function<std::string(uint64_t run, double seconds)> replay_command;
};

struct SimulateReport {
  Provenance provenance;
  uint64_t run = 0;
  double seconds = 0;
  std::string file;
  Warnings warnings;
};

struct MonitorResult {
  std::string name;
  std::string query;
  logic::Evaluation evaluation;
  Warnings warnings;
};

struct MonitorReport {
  std::string version;
  std::vector<MonitorResult> results;
  Warnings warnings;
};

// The text leaves the warnings out, since those go to standard error.
std::string to_text(const CheckReport& report, bool colour);
std::string to_text(const MonitorReport& report, bool colour);

std::string to_json(const CheckReport& report);
std::string to_json(const SimulateReport& report);
std::string to_json(const MonitorReport& report);

}  // namespace crowdcheck::io
