// Reads objects that have an owner and a position, such as bags: the `objects` section of a scene, and the table of
// objects that goes with a recording.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "io/scene/yaml_node.h"

namespace crowdcheck::io {

// The table has a row for each object, with the columns time,id,x,y,owner and optionally until. Throws Error.
std::vector<SceneObject> read_object_table(const std::shared_ptr<const Source>& source);

// The node is a list of maps, or the name of such a table. Throws Error.
std::vector<SceneObject> read_objects(const YamlNode& node, const std::filesystem::path& folder);

}  // namespace crowdcheck::io
