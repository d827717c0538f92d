// Objects with an owner and a place, such as bags: the `objects` of a scene, and the table of them beside a recording.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "io/scene/node.h"

namespace crowdcheck::io {

// A row for each object: time,id,x,y,owner, and perhaps until. Throws Error.
std::vector<Object> read_object_table(const std::shared_ptr<const Source>& source);

// A list of maps, or the name of such a table. Throws Error.
std::vector<Object> read_objects(const YamlNode& node, const std::filesystem::path& folder);

}  // namespace crowdcheck::io
