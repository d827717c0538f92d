// In a long run, people who have left give up their slots to others. This observer lets formulas keep knowing each
// person by one member number, and translates to slots for the observer that it wraps.
#pragma once

#include "models/observables/crowd_observer.h"
#include "simulator/population/slot_map.h"

namespace crowdcheck {

// While the slot map is not in use, every call is passed on unchanged. The arguments must outlive the result.
std::unique_ptr<CrowdObserver> make_slot_map_observer(CrowdObserver& slot_observer, const SlotMap& slot_map,
                                                      const CrowdVocabulary& vocabulary);

}  // namespace crowdcheck
