// Reads the destinations that observed people may be heading for, and the costs of walking on the ground. All of these
// functions throw Error.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "io/scene/yaml_node.h"

namespace crowdcheck::io {

// Reads rows of `x y` or `x y weight`, as in BIWI's destinations.txt.
std::vector<Goal> read_destination_file(const std::shared_ptr<const Source>& source);

// These read the scene's keys `destinations` and `costs`.
std::vector<Goal> read_destinations(const YamlNode& node, const std::filesystem::path& folder,
                                    std::span<const Zone> zones);
std::shared_ptr<const CostMap> read_costs(const YamlNode& node, const std::filesystem::path& folder);

}  // namespace crowdcheck::io
