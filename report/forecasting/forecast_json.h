// The parts that the JSON documents of `predict`, `evaluate` and `fit` share.
#pragma once

#include <string>

#include "base/error.h"
#include "models/prediction/forecast_windows.h"
#include "report/common/json.h"

namespace crowdcheck::report {

// The whole document: format, version and seed, then the fields of `body`, then the warnings and the timing.
std::string forecast_document(const Provenance& provenance, const Json& body, const Warnings& warnings);

Json protocol_json(const ForecastProtocol& protocol);

}  // namespace crowdcheck::report
