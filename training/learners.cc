#include "training/learners.h"

#include <ATen/Parallel.h>

#include "base/error.h"
#include "models/learned/potential.h"

namespace crowdcheck::training {

std::unique_ptr<Learner> make_learner(std::span<const Lesson> lessons, const TrainingOptions& options) {
  at::set_num_threads(options.threads);
  if (options.network == "lstm" || options.network == "virtual") return make_lstm_learner(lessons, options);
  if (options.network == "gan") return make_gan_learner(lessons, options);
  if (options.network == kLinePotential || options.network == kPlanarPotential) {
    return make_potential_learner(lessons, options);
  }
  throw Error("there is no network '" + options.network + "'");
}

}  // namespace crowdcheck::training
