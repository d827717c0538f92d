#include "models/learned/network_kinds.h"

#include <algorithm>
#include <array>

#include "models/learned/network.h"
#include "models/sensing/anomaly/anomaly_detector.h"

namespace crowdcheck {
namespace {

constexpr auto kNetworkKinds = std::to_array<NetworkKind>({
    {"lstm", WalkerKind{.design = learned::WalkerDesign::kLstm,
                        .make = learned::make_lstm_network,
                        .follows_goals = false,
                        .has_attention = false,
                        .default_pooling = learned::PoolingMode::kGroups,
                        .default_obstacles = learned::ObstacleEncoding::kDistance,
                        .built_in_trained_on_eth_ucy = true}},
    {"gan", WalkerKind{.design = learned::WalkerDesign::kGan,
                       .make = learned::make_gan_network,
                       .follows_goals = false,
                       .has_attention = true,
                       .default_pooling = learned::PoolingMode::kGroups,
                       .default_obstacles = learned::ObstacleEncoding::kNone,
                       .built_in_trained_on_eth_ucy = true}},
    {kGoalNetwork, WalkerKind{.design = learned::WalkerDesign::kVirtual,
                              .make = learned::make_lstm_network,
                              .follows_goals = true,
                              .has_attention = false,
                              .default_pooling = learned::PoolingMode::kAll,
                              .default_obstacles = learned::ObstacleEncoding::kDistance,
                              .built_in_trained_on_eth_ucy = false}},
    {kLinePotential, PotentialKind{.planar = false}},
    {kPlanarPotential, PotentialKind{.planar = true}},
    {sensing::kDetectorNetwork, DetectorKind{}},
});

const NetworkKind& row_of_design(learned::WalkerDesign design) {
  return *std::ranges::find_if(kNetworkKinds, [&](const NetworkKind& kind) {
    const auto* walker = std::get_if<WalkerKind>(&kind.abilities);
    return walker != nullptr && walker->design == design;
  });
}

}  // namespace

std::span<const NetworkKind> network_kind_table() { return kNetworkKinds; }

std::vector<std::string> network_kind_names() {
  std::vector<std::string> names;
  names.reserve(kNetworkKinds.size());
  for (const NetworkKind& kind : kNetworkKinds) names.emplace_back(kind.name);
  return names;
}

const NetworkKind* find_network_kind(std::string_view name) {
  const auto* kind = std::ranges::find(kNetworkKinds, name, &NetworkKind::name);
  return kind != kNetworkKinds.end() ? kind : nullptr;
}

std::string_view walker_name(learned::WalkerDesign design) { return row_of_design(design).name; }

const WalkerKind& walker_kind(learned::WalkerDesign design) {
  return std::get<WalkerKind>(row_of_design(design).abilities);
}

}  // namespace crowdcheck
