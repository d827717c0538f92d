// What the writers of JSON share. It is heavy to compile, so only they include it.
#pragma once

#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "io/report/common/provenance.h"

namespace crowdcheck::io {

using Json = nlohmann::ordered_json;

inline constexpr int kReportFormat = 1;

template <typename T>
Json json_or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

// JSON has no infinity. Adding zero turns -0 into 0.
inline Json json_number(double value) {
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  return value + 0.0;
}

// A path or an option's value need not be UTF-8.
inline std::string json_text(const Json& document, int indent = 2) {
  return document.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

// Nested as in a scene, so that it can be pasted into one.
Json model_json(const Provenance& provenance);

Json digests_json(const std::vector<NamedDigest>& files);

// The object, with the field `weights` if the model runs any.
Json with_weights(Json object, const Provenance& provenance);

// The fields with which a document about simulated runs begins: format, version, seed, model and any weights.
Json provenance_json(const Provenance& provenance);

}  // namespace crowdcheck::io
