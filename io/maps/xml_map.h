// Floor plans in XML: the maps of OpenTraj, and the obstacles of pedsim's scenarios.
#pragma once

#include "io/maps/map_file.h"

namespace crowdcheck::io {

bool looks_like_xml(const Source& source);

// Whether the text is well-formed XML with the root element of a pedsim scenario.
bool is_pedsim_scenario(const Source& source);

// Both throw Error. The first also does so for XML of any other kind.
FloorMap read_opentraj_map(const std::shared_ptr<const Source>& source);
FloorMap read_pedsim_map(const std::shared_ptr<const Source>& source);

}  // namespace crowdcheck::io
