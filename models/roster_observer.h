// Lets formulas know people by their numbers as members, while the observer behind it knows them by their slots.
#pragma once

#include "models/crowd_observer.h"
#include "simulator/roster.h"

namespace crowdcheck {

// While the roster is not in use it passes everything on. The arguments outlive it.
std::unique_ptr<CrowdObserver> make_roster_observer(CrowdObserver& by_slots, const Roster& roster,
                                                    const CrowdVocabulary& vocabulary);

}  // namespace crowdcheck
