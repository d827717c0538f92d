// The weights of a trained network, and their file format.
//
// The file is in the safetensors layout: eight bytes that give the length of a JSON header, the header, and the
// tensors' bytes. All tensors are 32-bit floats. The header's `__metadata__` has the format's version under `format`.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace crowdcheck {

inline constexpr int kWeightsFormat = 1;

struct StoredTensor {
  std::vector<int64_t> shape;
  std::vector<float> values;  // The last index varies fastest.

  friend bool operator==(const StoredTensor&, const StoredTensor&) = default;
};

using Tensors = std::map<std::string, StoredTensor>;

struct Weights {
  std::string name;  // The name in messages: a path, or "library:NAME".
  // The metadata lacks `format`. Its key `network` gives the kind.
  std::map<std::string, std::string> metadata;
  Tensors tensors;

  // These throw Error, naming the file, if the key or tensor is missing or is not as asked.
  [[nodiscard]] const std::string& metadata_text(const std::string& key) const;
  [[nodiscard]] int metadata_integer(const std::string& key, int least, int most) const;
  [[nodiscard]] const StoredTensor& tensor(const std::string& key, const std::vector<int64_t>& shape) const;
  [[noreturn]] void throw_error(std::string_view cause) const;
};

// Throws Error if the bytes are not a weights file, are cut short, are of a newer format or hold a number that is not
// finite.
Weights parse_weights(std::string name, std::string_view bytes);

std::string serialise_weights(const Weights& weights);

// A scene names built-in weights as "library:NAME".
inline constexpr std::string_view kBuiltInPrefix = "library:";

// Returns the weights of weights/NAME.safetensors. Throws Error if there are none.
std::shared_ptr<const Weights> built_in_weights(std::string_view name);

// Returns the bytes of the built-in weights, by name. The build generates its definition.
std::map<std::string_view, std::string_view> built_in_weight_files();

}  // namespace crowdcheck
