// What `info` prints about a weights file.
#include <fmt/format.h>

#include "io/json_parts.h"
#include "io/report/recordings/info_report.h"
#include "io/weights_origin.h"

namespace crowdcheck::io {
namespace {

size_t numbers_in_weights(const Weights& weights) {
  size_t count = 0;
  for (const auto& [name, tensor] : weights.tensors) count += tensor.values.size();
  return count;
}

// Control characters are blanked, because a file's metadata could hold escape codes for the terminal.
std::string weights_line(std::string_view name, std::string_view value) {
  std::string line = fmt::format("{:<16} {}", name, value);
  std::ranges::replace_if(
      line, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  return line + '\n';
}

}  // namespace

std::string weights_text(const Weights& weights) {
  std::string text = weights_line("holds", "weights") + weights_line("network", weights.text("network"));
  text +=
      weights_line("numbers", fmt::format("{}, in {} tensors", numbers_in_weights(weights), weights.tensors.size()));
  text += weights_line("digest", identify(weights).digest);
  for (const auto& [key, value] : weights.metadata) {
    if (key != "network" && key != "recordings" && key != "losses") text += weights_line(key, value);
  }
  for (const NamedDigest& recording : recordings_learned(weights)) {
    text += weights_line("trained on", fmt::format("{} ({})", recording.name, recording.digest));
  }
  return text;
}

std::string weights_json(const Weights& weights, const std::string& version) {
  Json json = {{"format", kReportFormat},
               {"version", version},
               {"file", weights.name},
               {"kind", "weights"},
               {"file_format", "safetensors"}};
  for (const char* key : {"people", "rows", "duration", "interval", "median_speed"}) json[key] = nullptr;
  Json shapes = Json::object();
  for (const auto& [name, tensor] : weights.tensors) shapes[name] = tensor.shape;
  json.update({{"network", weights.text("network")},
               {"digest", identify(weights).digest},
               {"numbers", numbers_in_weights(weights)},
               {"tensors", shapes},
               {"metadata", weights.metadata},
               {"recordings", digests_json(recordings_learned(weights))},
               {"warnings", Json::array()}});
  return json_text(json);
}

}  // namespace crowdcheck::io
