// The kinds of network that `crowdcheck train` makes, and what each of them is for.
//
// A weights file names its kind as `network` in its metadata. Code elsewhere asks this table for an ability, and never
// compares that name. A row of network_kinds.cc that leaves out an ability does not compile.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/required.h"
#include "models/learned/architecture.h"

namespace crowdcheck {

namespace learned {
class Network;
}  // namespace learned

// These names are for the code that writes weights, or asks for the built-in ones.
inline constexpr std::string_view kGoalNetwork = "virtual";
inline constexpr std::string_view kLinePotential = "potential-1d";
inline constexpr std::string_view kPlanarPotential = "potential-2d";

// A network that moves people. It runs under the model kind of the same name.
struct WalkerKind {
  using NetworkFactory = std::unique_ptr<learned::Network> (*)(const Weights&, const learned::Architecture&);

  learned::WalkerDesign design = required<learned::WalkerDesign>();
  NetworkFactory make = required<NetworkFactory>();
  bool follows_goals = required<bool>();  // Otherwise it reads only where a person has been.
  bool has_attention = required<bool>();  // If so, --attention applies to it, and is on by default.
  learned::PoolingMode default_pooling = required<learned::PoolingMode>();
  learned::ObstacleEncoding default_obstacles = required<learned::ObstacleEncoding>();

  // Whether its built-in weights were trained on the ETH and UCY recordings, so that scores there need a warning.
  bool built_in_trained_on_eth_ucy = required<bool>();
};

// A network that is the interaction potential of `law: learned`.
struct PotentialKind {
  bool planar = required<bool>();  // Whether it also takes the offsets along and across a person's heading.
};

// A network that scores how unfamiliar a person's behaviour is.
struct DetectorKind {};

struct NetworkKind {
  using Abilities = std::variant<WalkerKind, PotentialKind, DetectorKind>;

  std::string_view name = required<std::string_view>();
  Abilities abilities = required<Abilities>();
};

std::span<const NetworkKind> network_kind_table();

// Returns the names of all kinds, in the order of the table.
std::vector<std::string> network_kind_names();

// Returns null if no kind has that name.
const NetworkKind* find_network_kind(std::string_view name);

// These return the name and the abilities of the network of a design.
std::string_view walker_name(learned::WalkerDesign design);
const WalkerKind& walker_kind(learned::WalkerDesign design);

// Returns the abilities of the named kind, or null if there is no such kind or its abilities are of another type.
template <typename Abilities>
const Abilities* find_network(std::string_view name) {
  const NetworkKind* kind = find_network_kind(name);
  return kind != nullptr ? std::get_if<Abilities>(&kind->abilities) : nullptr;
}

// Returns the names of the kinds whose abilities are of this type, in the order of the table.
template <typename Abilities>
std::vector<std::string_view> network_names_of() {
  std::vector<std::string_view> names;
  for (const NetworkKind& kind : network_kind_table()) {
    if (std::holds_alternative<Abilities>(kind.abilities)) names.push_back(kind.name);
  }
  return names;
}

}  // namespace crowdcheck
