// Reads group files, in which each line lists the ids of one group.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/error.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::io {

using GroupIdLists = std::vector<std::vector<std::string>>;

// Lines that share an id are merged into one group, and a single id is not a group. Groups and ids keep the order of
// the file.
GroupIdLists read_groups(const std::shared_ptr<const Source>& source);

// Replaces the groups of `tracks` by those of the file, named group1, group2... in its order. Warns of ids that the
// tracks lack, and throws Error if they lack them all.
void assign_groups(const std::shared_ptr<const Source>& source, Tracks& tracks, Warnings& warnings);

}  // namespace crowdcheck::io
