// The architecture of a network that moves people, as `crowdcheck train` is told it and as the weights file records it.
#pragma once

#include <map>
#include <string>

#include "models/learned/weights.h"

namespace crowdcheck::learned {

enum class WalkerDesign { kLstm, kGan, kVirtual };
enum class PoolingMode { kNone, kAll, kGroups };  // kGroups leaves out those who move coherently with the person.
enum class ObstacleEncoding { kNone, kPresence, kDistance };

struct Architecture {
  WalkerDesign design = WalkerDesign::kLstm;
  int hidden_units = 32;
  PoolingMode pooling = PoolingMode::kGroups;
  ObstacleEncoding obstacles = ObstacleEncoding::kNone;
  bool semi_obstacles = true;  // Whether semi-obstacles count as obstacles.
  bool attention = false;

  [[nodiscard]] int embedding_size() const { return hidden_units / 2; }
  [[nodiscard]] int latent_size() const { return hidden_units / 4; }  // The length of the gan's noise vector.

  // Returns the length of the embedded social and obstacle tensors, side by side.
  [[nodiscard]] int pooled_size() const {
    return (pooling != PoolingMode::kNone ? embedding_size() : 0) +
           (obstacles != ObstacleEncoding::kNone ? embedding_size() : 0);
  }
};

// Options by their names without the dashes, such as {"hidden", "64"}.
using ArchitectureOptions = std::map<std::string, std::string>;

// Returns the network's default architecture, changed by the options of `crowdcheck train`. Throws Error.
Architecture choose_architecture(const std::string& network, const ArchitectureOptions& options);

ArchitectureOptions architecture_metadata(const Architecture& architecture);

// Reads the architecture from the weights' metadata. Throws Error, naming the file.
Architecture architecture_of(const Weights& weights);

}  // namespace crowdcheck::learned
