// Helpers that all JSON reports share. The JSON library is slow to compile, so include this only where JSON is written.
#pragma once

#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "report/common/provenance.h"

namespace crowdcheck::report {

using Json = nlohmann::ordered_json;

inline constexpr int kReportFormat = 1;

template <typename T>
Json json_or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

// JSON has no infinity, so that is written as the string "inf" or "-inf". Adding zero turns -0 into 0.
inline Json json_number(double value) {
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  return value + 0.0;
}

// Invalid UTF-8, which a path or an option's value may contain, is replaced.
inline std::string json_text(const Json& document, int indent = 2) {
  return document.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

// The model's kind, law and parameters are nested as in a scene, so that they can be pasted into one.
Json model_json(const Provenance& provenance);

Json digests_json(const std::vector<io::NamedDigest>& files);

// Adds the field `weights` to the object if the model uses any.
Json with_weights(Json object, const Provenance& provenance);

// The fields with which a document about simulated runs begins: format, version, seed, model and any weights.
Json document_header_json(const Provenance& provenance);

}  // namespace crowdcheck::report
