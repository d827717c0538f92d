// The shape of a network that walks people: what `crowdcheck train` is told, and what its weights file records.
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
  bool semi_obstacles = true;  // Whether they count as obstacles.
  bool attention = false;

  [[nodiscard]] int embedding() const { return hidden / 2; }
  [[nodiscard]] int latent() const { return hidden / 4; }  // The gan's noise vector.

  // The embedded social and obstacle tensors, side by side.
  [[nodiscard]] int surroundings() const {
    return (pooling != Pooling::kNone ? embedding() : 0) + (obstacles != Obstacles::kNone ? embedding() : 0);
  }
};

using Switches = std::map<std::string, std::string>;

// The network's defaults, changed by the options of `crowdcheck train`. Throws Error.
Form chosen_form(const std::string& network, const Switches& switches);

Switches form_metadata(const Form& form);

// Throws Error, naming the file.
Form form_of(const Weights& weights);

}  // namespace crowdcheck::learned
