// Whether people in a recording move at the speeds of people.
#pragma once

#include <string>

#include "base/error.h"
#include "models/tracks.h"

namespace crowdcheck::io {

// Speeds far from walking usually mean a wrong unit or frame rate.
void warn_of_odd_speeds(const Tracks& tracks, const std::string& file, Warnings& warnings);

}  // namespace crowdcheck::io
