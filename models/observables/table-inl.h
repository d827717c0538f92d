// The table of observables. Each line names a file that defines one observable or a small family of them.
//
// The order matters in one way: when a misspelt name is equally close to two observables, the earlier is suggested.
// crowd_observer.cc includes this file once for each instruction set, so neither it nor the definitions have a guard.

#include "models/observables/definition-inl.h"

// clang-format off
CROWDCHECK_BEGIN_OBSERVABLE_TABLE
#include "models/observables/definitions/person-inl.h"
#include "models/observables/definitions/point-inl.h"
#include "models/observables/definitions/group-inl.h"
#include "models/observables/definitions/kinematics-inl.h"
#include "models/observables/definitions/distance-inl.h"
#include "models/observables/definitions/nearest-inl.h"
#include "models/observables/definitions/wall_gap-inl.h"
#include "models/observables/definitions/time_to_contact-inl.h"
#include "models/observables/definitions/inside-inl.h"
#include "models/observables/definitions/presence-inl.h"
#include "models/observables/definitions/set_extent-inl.h"
#include "models/observables/definitions/density-inl.h"
#include "models/observables/definitions/pressure-inl.h"
#include "models/observables/definitions/among-inl.h"
#include "models/observables/definitions/owner-inl.h"
#include "models/observables/definitions/seen-inl.h"
#include "models/observables/definitions/anomaly-inl.h"
#include "models/observables/definitions/coverage-inl.h"
CROWDCHECK_END_OBSERVABLE_TABLE
