#include "app/forecasting/train.h"

#include <fmt/core.h>

#include "app/common/validation.h"
#include "checker/scheduling/progress_timer.h"
#include "io/files/inputs.h"
#include "models/learned/network_kinds.h"

namespace crowdcheck::app {
namespace {

TrainingOptions training_options_of(const TrainRequest& request) {
  TrainingOptions options;
  options.network = request.network;
  options.epochs = request.epochs;
  options.learning_rate = request.learning_rate;
  options.seed = request.settings.seed;
  options.threads = request.settings.threads.value_or(1);
  if (request.hidden_units) options.architecture_options["hidden"] = std::to_string(*request.hidden_units);
  for (const auto& [name, choice] : request.switches) {
    if (!choice.empty()) options.architecture_options[name] = choice;
  }
  return options;
}

void run_epochs(io::TrainingSession& training, Learner& learner, JobContext& context) {
  const InterruptScope interrupt(context);
  const checker::Stopwatch stopwatch;
  const auto done = [&] { return training.history().epochs.size(); };
  if (done() > 0) context.on_status(fmt::format("resuming after epoch {} of {}\n", done(), learner.epochs()));
  const ProgressScope progress(context);
  io::TrainingListener listener;
  listener.on_progress = [&](double fraction) {
    if (interrupt.flag() && done() > 0) {
      context.on_status(fmt::format("stopped after epoch {}; go on with --resume\n", done()));
    }
    interrupt.throw_if_interrupted();
    progress.show(fraction, stopwatch.seconds(), fmt::format("epoch {} of {}", done() + 1, learner.epochs()));
  };
  listener.on_epoch = [&](const io::TrainingHistory& history) {
    context.on_status(report::epoch_line(history, learner.epochs()));
  };
  training.run(learner, listener);
}

}  // namespace

std::span<const NetworkSwitch> network_switches() {
  static const std::vector<NetworkSwitch> kSwitches = {
      {"pooling", "Which neighbours the network sees", {"none", "all", "groups"}},
      {"obstacles", "What the network sees of walls", {"none", "presence", "distance"}},
      {"semi-obstacles", "Whether it also sees semi-obstacles", {"on", "off"}},
      {"attention", "Whether the gan attends to the observed paces", {"on", "off"}}};
  return kSwitches;
}

void validate(const TrainRequest& request) {
  apply(request.settings);
  require_one_of("the network", request.network, network_kind_names());
  if (request.output.empty()) throw Error("say where the weights go, with -o FILE");
  require_count("--epochs", request.epochs, 1, io::kMaxEpochs);
  require_finite("--learning-rate", request.learning_rate);
  if (const double rate = request.learning_rate.value_or(1); rate <= 0) {
    throw Error(fmt::format("--learning-rate must be above 0, not {}", rate));
  }
  for (const NetworkSwitch& one : network_switches()) {
    const auto given = request.switches.find(one.name);
    if (given != request.switches.end() && !given->second.empty()) {
      require_one_of("--" + one.name, given->second, one.choices);
    }
  }
}

report::TrainingReport train(const TrainRequest& request, LearnerFactory make_learner, JobContext& context) {
  validate(request);
  report::TrainingReport report;
  const io::DecodingWarningScope decoding(report.warnings);
  const io::LoadedTrainingData loaded = load_training_recordings(request.recordings, report.warnings);
  report.request = {request.output,        training_options_of(request), loaded.recordings,
                    loaded.context_digest, CROWDCHECK_VERSION,           request.resume};
  io::TrainingSession training(report.request, report.warnings);
  context.warn(report.warnings);
  const checker::Stopwatch stopwatch;
  const std::unique_ptr<Learner> learner = make_learner(loaded.training_recordings, training.options());
  report.resumed_epochs = training.history().epochs.size();
  run_epochs(training, *learner, context);
  report.loss_name = learner->loss_name();
  report.history = training.history();
  report.seconds = stopwatch.seconds();
  return report;
}

}  // namespace crowdcheck::app
