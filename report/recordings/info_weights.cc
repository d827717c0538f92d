// What `info` prints about a weights file.
#include <fmt/format.h>

#include "io/weights/weights_provenance.h"
#include "report/common/json.h"
#include "report/recordings/info_report.h"

namespace crowdcheck::report {
namespace {

size_t count_weight_values(const Weights& weights) {
  size_t count = 0;
  for (const auto& [name, tensor] : weights.tensors) count += tensor.values.size();
  return count;
}

// Control characters are blanked, because a file's metadata could hold escape codes for the terminal.
std::string weights_info_line(std::string_view name, std::string_view value) {
  std::string line = fmt::format("{:<16} {}", name, value);
  std::ranges::replace_if(
      line, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  return line + '\n';
}

}  // namespace

std::string weights_text(const Weights& weights) {
  std::string text =
      weights_info_line("holds", "weights") + weights_info_line("network", weights.metadata_text("network"));
  text += weights_info_line("numbers",
                            fmt::format("{}, in {} tensors", count_weight_values(weights), weights.tensors.size()));
  text += weights_info_line("digest", io::weights_digest(weights).digest);
  for (const auto& [key, value] : weights.metadata) {
    if (key != "network" && key != "recordings" && key != "losses") text += weights_info_line(key, value);
  }
  for (const io::NamedDigest& recording : io::training_recordings_of(weights)) {
    text += weights_info_line("trained on", fmt::format("{} ({})", recording.name, recording.digest));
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
  json.update({{"network", weights.metadata_text("network")},
               {"digest", io::weights_digest(weights).digest},
               {"numbers", count_weight_values(weights)},
               {"tensors", shapes},
               {"metadata", weights.metadata},
               {"recordings", digests_json(io::training_recordings_of(weights))},
               {"warnings", Json::array()}});
  return json_text(json);
}

}  // namespace crowdcheck::report
