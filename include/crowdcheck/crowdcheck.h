// All of crowdcheck's C++ interface.
#pragma once

#include "crowdcheck/check.h"
#include "crowdcheck/model.h"
#include "crowdcheck/plan.h"
#include "crowdcheck/scene.h"
