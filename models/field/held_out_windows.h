// Keeps a model from being scored on the tracks that it learned from.
#pragma once

#include "models/prediction/forecast_windows.h"

namespace crowdcheck {

// Removes, with a warning, each forecast window that scores a person who is ever on the track of the same id among the
// place's examples. Throws Error if that leaves no window. It does nothing for a place without examples.
void drop_learned_windows(RecordedSite& site, Warnings& warnings);

}  // namespace crowdcheck
