#include "models/learned/weights.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <mutex>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/parse_integer.h"

namespace crowdcheck {
namespace {

static_assert(std::endian::native == std::endian::little, "the layout is little-endian, and is copied as it is");

constexpr size_t kLengthBytes = sizeof(uint64_t);
constexpr size_t kMaxHeaderBytes = size_t{1} << 20;
constexpr std::string_view kMetadataKey = "__metadata__";

nlohmann::json parse_header(const Weights& weights, std::string_view bytes, std::string_view& data) {
  uint64_t length = 0;
  if (bytes.size() <= kLengthBytes || bytes[kLengthBytes] != '{') {
    weights.throw_error("this is not a weights file; `crowdcheck train` writes those");
  }
  std::memcpy(&length, bytes.data(), kLengthBytes);
  if (length > kMaxHeaderBytes)
    weights.throw_error(fmt::format("its header is over the limit of {} bytes", kMaxHeaderBytes));
  if (length > bytes.size() - kLengthBytes) weights.throw_error("it is cut short, within its header");
  data = bytes.substr(kLengthBytes + length);
  const auto shallow = [&](int depth, auto /*event*/, auto& /*value*/) {
    if (depth > 3) weights.throw_error("its header is nested too deeply");
    return true;
  };
  nlohmann::json header = nlohmann::json::parse(bytes.substr(kLengthBytes, length), shallow, false);
  if (!header.is_object()) weights.throw_error("its header is not valid JSON");
  return header;
}

void read_metadata(const nlohmann::json& header, Weights& weights) {
  const auto found = header.find(kMetadataKey);
  if (found == header.end() || !found->is_object() || !found->contains("network")) {
    weights.throw_error("it names no network, so `crowdcheck train` did not write it");
  }
  for (const auto& [key, value] : found->items()) {
    if (!value.is_string()) weights.throw_error(fmt::format("'{}' in its metadata must be a text", key));
    weights.metadata[key] = value.get<std::string>();
  }
  if (const int format = weights.metadata_integer("format", 1, 1 << 30); format > kWeightsFormat) {
    weights.throw_error(
        fmt::format("these weights are in format {}, and this release reads format {}; use a newer crowdcheck", format,
                    kWeightsFormat));
  }
  weights.metadata.erase("format");
}

std::vector<uint64_t> read_counts(const nlohmann::json& entry, const std::string& key) {
  if (!entry.contains(key) || !entry[key].is_array()) throw Error(fmt::format("has no list '{}'", key));
  std::vector<uint64_t> counts;
  for (const nlohmann::json& item : entry[key]) {
    if (!item.is_number_unsigned()) throw Error(fmt::format("has something in '{}' that is not a count", key));
    counts.push_back(item.get<uint64_t>());
  }
  return counts;
}

// `unclaimed` counts the data bytes that no tensor has used yet. It keeps tensors that share bytes from filling the
// memory.
StoredTensor read_tensor(const nlohmann::json& entry, std::string_view data, size_t& unclaimed) {
  if (!entry.is_object() || !entry.contains("dtype") || entry["dtype"] != "F32") throw Error("is not of type F32");
  const std::vector<uint64_t> offsets = read_counts(entry, "data_offsets");
  if (offsets.size() != 2 || offsets[0] > offsets[1]) throw Error("needs a first and a last offset");
  if (offsets[1] > data.size()) throw Error("is cut short");
  const size_t length = offsets[1] - offsets[0];
  StoredTensor tensor;
  double wanted = sizeof(float);
  for (const uint64_t extent : read_counts(entry, "shape")) {
    wanted *= static_cast<double>(extent);
    tensor.shape.push_back(static_cast<int64_t>(extent));
  }
  if (length == 0 || wanted != static_cast<double>(length)) throw Error("has a shape that does not fit its bytes");
  if (length > unclaimed) throw Error("shares its bytes with another");
  unclaimed -= length;
  tensor.values.resize(length / sizeof(float));
  std::memcpy(tensor.values.data(), data.substr(offsets[0]).data(), length);
  if (!std::ranges::all_of(tensor.values, [](float value) { return std::isfinite(value); })) {
    throw Error("holds a number that is not finite");
  }
  return tensor;
}

}  // namespace

void Weights::throw_error(std::string_view cause) const { throw Error(fmt::format("{}: {}", name, cause)); }

const std::string& Weights::metadata_text(const std::string& key) const {
  const auto found = metadata.find(key);
  if (found == metadata.end()) throw_error(fmt::format("its metadata has no '{}'", key));
  return found->second;
}

int Weights::metadata_integer(const std::string& key, int least, int most) const {
  const std::string& digits = metadata_text(key);
  if (const std::optional<int> value = parse_integer(digits, least, most)) return *value;
  throw_error(
      fmt::format("'{}' in its metadata must be a whole number from {} to {}, not '{}'", key, least, most, digits));
}

const StoredTensor& Weights::tensor(const std::string& key, const std::vector<int64_t>& shape) const {
  const auto found = tensors.find(key);
  if (found == tensors.end()) throw_error(fmt::format("it has no tensor '{}'", key));
  if (found->second.shape != shape) {
    throw_error(fmt::format("tensor '{}' has the shape [{}], where [{}] is needed", key,
                            fmt::join(found->second.shape, ", "), fmt::join(shape, ", ")));
  }
  return found->second;
}

Weights parse_weights(std::string name, std::string_view bytes) {
  Weights weights = {std::move(name), {}, {}};
  std::string_view data;
  const nlohmann::json header = parse_header(weights, bytes, data);
  read_metadata(header, weights);
  size_t unclaimed = data.size();
  for (const auto& [key, entry] : header.items()) {
    if (key == kMetadataKey) continue;
    try {
      weights.tensors[key] = read_tensor(entry, data, unclaimed);
    } catch (const Error& error) {
      weights.throw_error(fmt::format("tensor '{}' {}", key, error.what()));
    }
  }
  return weights;
}

std::string serialise_weights(const Weights& weights) {
  nlohmann::json header;
  nlohmann::json& metadata = header[std::string(kMetadataKey)] = weights.metadata;
  metadata["format"] = std::to_string(kWeightsFormat);
  std::string data;
  for (const auto& [key, tensor] : weights.tensors) {
    const size_t first = data.size();
    data.resize(first + tensor.values.size() * sizeof(float));
    std::memcpy(&data[first], tensor.values.data(), data.size() - first);
    header[key] = {{"dtype", "F32"}, {"shape", tensor.shape}, {"data_offsets", {first, data.size()}}};
  }
  std::string text = header.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  text.append(-text.size() % kLengthBytes, ' ');  // The padding lets other readers map the tensors in place.
  std::string bytes(kLengthBytes, '\0');
  const uint64_t length = text.size();
  std::memcpy(bytes.data(), &length, kLengthBytes);
  return bytes + text + data;
}

std::shared_ptr<const Weights> built_in_weights(std::string_view name) {
  static std::mutex guard;
  static std::map<std::string_view, std::shared_ptr<const Weights>> parsed;
  std::vector<std::string> names;
  for (const auto& [known, bytes] : built_in_weight_files()) {
    names.emplace_back(known);
    if (known != name) continue;
    const std::scoped_lock lock(guard);
    std::shared_ptr<const Weights>& weights = parsed[known];
    if (!weights)
      weights = std::make_shared<const Weights>(parse_weights(fmt::format("{}{}", kBuiltInPrefix, name), bytes));
    return weights;
  }
  throw Error(fmt::format("there are no built-in weights '{}'; there are {}", name, fmt::join(names, ", ")));
}

}  // namespace crowdcheck
