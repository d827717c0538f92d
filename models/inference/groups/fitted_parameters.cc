// The numbers that crowdcheck_fit_groups prints, fitted on all four labelled scenes, in the order of GroupMethod.
#include "models/inference/groups/methods.h"

namespace crowdcheck::grouping {

const MethodParameters& fitted_for_windows(GroupMethod method) {
  static const std::array<MethodParameters, 4> kParameters = {{
      {0, {1.861, -1.055, -4.283, 1.131, -2.097, -0.574}, {0.4, 0.3}},
      {0.5, {}, {0.5, 0}},
      {1, {}, {0.01, 0}},
      {0, {}, {0.6, 0}},
  }};
  return kParameters.at(static_cast<size_t>(method));
}

const MethodParameters& fitted_for_recordings(GroupMethod method) {
  static const std::array<MethodParameters, 4> kParameters = {{
      {0, {-4.493, -4.043, 1.694, -0.401, 2.097}, {0.5, 0.3}},
      {0.25, {}, {0.1, 0}},
      {1, {}, {0.25, 0.125}},
      {0, {}, {0.8, 0}},
  }};
  return kParameters.at(static_cast<size_t>(method));
}

}  // namespace crowdcheck::grouping
