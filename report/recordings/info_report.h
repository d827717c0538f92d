// What `info` prints, as text and as JSON: about a recording or a map, and about a weights file.
#pragma once

#include <string>

#include "io/files/file_info.h"
#include "models/learned/weights.h"

namespace crowdcheck::report {

std::string to_text(const io::FileInfo& info);
std::string to_json(const io::FileInfo& info);

std::string weights_text(const Weights& weights);
std::string weights_json(const Weights& weights, const std::string& version);

}  // namespace crowdcheck::report
