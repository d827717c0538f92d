// Named sets of parameters. Forecasting a few seconds of seen people and emptying a venue ask for different ones.
#pragma once

#include <array>
#include <string_view>

#include "simulator/parameters.h"

namespace crowdcheck {

enum class Preset { kVenue, kForecast };
inline constexpr std::array<std::string_view, 2> kPresetNames = {"venue", "forecast"};

// Those of kVenue are the defaults of SfmParameters.
SfmParameters preset_parameters(Preset preset);

}  // namespace crowdcheck
