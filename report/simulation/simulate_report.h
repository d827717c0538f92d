// The result of `simulate`, and its JSON. The run itself is written by io/tracks/export/.
#pragma once

#include <cstdint>
#include <string>

#include "base/error.h"
#include "report/common/provenance.h"

namespace crowdcheck::report {

struct SimulateReport {
  Provenance provenance;
  uint64_t run = 0;
  double seconds = 0;
  std::string file;
  Warnings warnings;
};

std::string to_json(const SimulateReport& report);

}  // namespace crowdcheck::report
