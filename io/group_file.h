// Group files: the ids of one group on each line.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/error.h"
#include "models/tracks.h"

namespace crowdcheck::io {

using Groups = std::vector<std::vector<std::string>>;

// Lines that share an id are one group, and an id by itself is none. Groups and ids keep the order of the file.
Groups read_groups(const std::shared_ptr<const Source>& source);

// Replaces the groups of `tracks` by those of the file, named group1, group2... in its order. Warns of ids that the
// tracks lack, and throws Error if they lack them all.
void assign_groups(const std::shared_ptr<const Source>& source, Tracks& tracks, Warnings& warnings);

}  // namespace crowdcheck::io
