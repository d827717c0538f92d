// Where observed people may be going, and what the ground costs. All of these throw Error.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "io/scene/node.h"

namespace crowdcheck::io {

// Rows of `x y` or `x y weight`, like BIWI's destinations.txt.
std::vector<Goal> read_destination_file(const std::shared_ptr<const Source>& source);

// The scene's keys `destinations` and `costs`.
std::vector<Goal> read_destinations(const YamlNode& node, const std::filesystem::path& folder,
                                    std::span<const Zone> zones);
std::shared_ptr<const CostMap> read_costs(const YamlNode& node, const std::filesystem::path& folder);

}  // namespace crowdcheck::io
