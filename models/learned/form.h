// The architecture of a network that moves people, as `crowdcheck train` is told it and as the weights file records it.
#pragma once

#include <map>
#include <string>

#include "models/learned/weights.h"

namespace crowdcheck::learned {

enum class Design { kLstm, kGan, kVirtual };
enum class Pooling { kNone, kAll, kGroups };  // kGroups leaves out those who move coherently with the person.
enum class Obstacles { kNone, kPresence, kDistance };

struct Form {
  Design design = Design::kLstm;
  int hidden = 32;
  Pooling pooling = Pooling::kGroups;
  Obstacles obstacles = Obstacles::kNone;
  bool semi_obstacles = true;  // Whether semi-obstacles count as obstacles.
  bool attention = false;

  [[nodiscard]] int embedding() const { return hidden / 2; }
  [[nodiscard]] int latent() const { return hidden / 4; }  // The length of the gan's noise vector.

  // Returns the length of the embedded social and obstacle tensors, side by side.
  [[nodiscard]] int surroundings() const {
    return (pooling != Pooling::kNone ? embedding() : 0) + (obstacles != Obstacles::kNone ? embedding() : 0);
  }
};

// Options by their names without the dashes, such as {"hidden", "64"}.
using Switches = std::map<std::string, std::string>;

// Returns the network's default architecture, changed by the options of `crowdcheck train`. Throws Error.
Form chosen_form(const std::string& network, const Switches& switches);

Switches form_metadata(const Form& form);

// Reads the architecture from the weights' metadata. Throws Error, naming the file.
Form form_of(const Weights& weights);

}  // namespace crowdcheck::learned
