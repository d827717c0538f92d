// Results, as text for people, JSON for scripts and CSV for spreadsheets.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "checker/options.h"
#include "checker/summary.h"
#include "io/digest.h"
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
  std::vector<NamedDigest> weights = {};  // All that the model runs.
  std::string named_weights = {};         // `model.weights`, if it is given to a learned kind.
};

struct CheckedScene {
  Provenance provenance;
  std::string path;
  std::string simulate_command;  // For a shell. It lacks only the run, the duration and the output.
};

// Risks that cover several results at once, each of which takes an equal part (Bonferroni).
struct JointRisk {
  double alpha = 0;
  double beta = 0;
  uint64_t parts = 1;
};

struct CheckReport {
  CheckedScene scene;
  std::optional<CheckedScene> baseline;
  checker::Accuracy accuracy;  // Of each result.
  std::optional<JointRisk> joint;
  checker::Summary summary;
  Warnings warnings;  // About the inputs. Each result has its own too.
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
  logic::Evaluation evaluation;  // Empty for a measure.
  Warnings warnings;
  bool is_measure = false;
  std::optional<double> measure;  // Absent if the recording does not give it.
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

std::string to_csv(const CheckReport& report);

}  // namespace crowdcheck::io
