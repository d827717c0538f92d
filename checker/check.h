// The entry point of statistical model checking. It samples a model's runs until every property's stopping rule is
// satisfied.
#pragma once

#include <span>

#include "checker/model.h"
#include "checker/options.h"
#include "checker/summary.h"
#include "logic/property.h"

namespace crowdcheck::checker {

// All properties share runs 0, 1, 2, ... of the seed, and each gets the result that it would get alone, on any
// number of threads. Throws Error for bad options, a formula that cannot be monitored, or a needed run that the model
// cannot simulate.
Summary check(const Model& model, std::span<const logic::Property> properties, const Options& options = {});

// Like the above, but a comparison that is `in_baseline` evaluates its second formula on the run of `baseline` that has
// the same number.
Summary check(const Model& model, const Model& baseline, std::span<const logic::Property> properties,
              const Options& options = {});

}  // namespace crowdcheck::checker
