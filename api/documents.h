// Between the command line's JSON and the structs of the public interface.
#pragma once

#include <string>

#include "crowdcheck/check.h"
#include "crowdcheck/plan.h"

namespace crowdcheck::v1 {

// Without its warnings, which the document has in several places.
CheckReport check_report_from(std::string json);

// From the document of `plan`, or a line of its stream.
Advice advice_from(std::string json);

std::string view_line(const View& view);

// A check's document, with nothing under "model" but this kind.
std::string with_model_kind(const std::string& json, const std::string& kind);

}  // namespace crowdcheck::v1
