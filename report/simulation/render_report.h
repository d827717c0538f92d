// The result of `render`, and its JSON. The frames and detections themselves are written by io/camera/.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "report/common/provenance.h"

namespace crowdcheck::report {

struct RenderReport {
  Provenance provenance;
  uint64_t run = 0;
  double duration = 0;
  double fps = 0;
  std::vector<std::string> cameras;
  int64_t frames = 0;
  std::optional<uint64_t> detections;
  std::string output;
  Warnings warnings;
};

std::string to_json(const RenderReport& report);

}  // namespace crowdcheck::report
