// The result of `bench`, as text and as JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "checker/throughput.h"
#include "report/common/provenance.h"

namespace crowdcheck::report {

// The measurements on one instruction set.
struct BenchSeries {
  std::string instruction_set;
  checker::Profile profile;
  std::vector<checker::Throughput> rows;  // In ascending order of threads, starting at 1.
};

struct BenchReport {
  Provenance provenance;
  std::optional<std::string> cpu;
  int cores = 0;
  std::optional<std::string> scene;  // Absent for the built-in scene.
  std::vector<std::string> properties;
  std::vector<BenchSeries> series;
  bool interrupted = false;
  Warnings warnings;
};

std::string to_text(const BenchReport& report, bool colour);
std::string to_json(const BenchReport& report);

}  // namespace crowdcheck::report
