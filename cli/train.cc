// crowdcheck train: a network's weights, learned from recordings.
#include <fmt/format.h>

#include <algorithm>

#include "checker/watch.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/signals.h"
#include "cli/site_arguments.h"
#include "cli/trainer.h"
#include "io/training_report.h"

namespace crowdcheck::cli {
namespace {

void require_one_of(std::string_view what, const std::string& value, const std::vector<std::string>& choices) {
  if (std::ranges::count(choices, value) > 0) return;
  throw Error(fmt::format("{} must be one of {}, not '{}'", what, fmt::join(choices, ", "), value));
}

struct NetworkSwitch {
  std::string name;
  std::string help;
  std::vector<std::string> choices;
  std::string given = {};
};

class TrainCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"train",
            "Learn a network's weights from recordings",
            {"lstm monday.csv tuesday.csv -o hall.safetensors",
             "gan obsmat.txt --map map.xml --attention off --epochs 40 -o gan.safetensors --resume"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table, "The threads to use (1, so that results repeat)");
    table.begin_section("Training");
    table.add({"NETWORK", "", fmt::format("One of {}", fmt::join(networks_, ", "))}, request_.options.network);
    table.add({"-o,--output", "FILE", "Where to write the weights, for a scene's model.weights"}, request_.file);
    table.add({"--epochs", "N", "Passes over the recordings (the network's own)"}, request_.options.epochs);
    table.add({"--learning-rate", "RATE", "At the start (the network's own)"}, request_.options.learning_rate);
    table.add({"--resume", "", "Go on from FILE.resume, which is written after each epoch"}, request_.resume);
    table.begin_section("The network's form");
    table.add({"--hidden", "N", "Units of its hidden state or layers"}, hidden_);
    for (NetworkSwitch& one : switches_) {
      table.add({"--" + one.name, "WORD", fmt::format("{}: {}", one.help, fmt::join(one.choices, ", "))}, one.given);
    }
    sites_.declare_for_training(table);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    complete_request();
    if (trainer().make_learner == nullptr) hand_over_to_trainer();
    io::TrainingReport report;
    const io::LoadedLessons loaded = sites_.load_lessons(report.warnings);
    request_.recordings = loaded.recordings;
    request_.setting = loaded.setting;
    io::Training training(request_, report.warnings);
    print_warnings(report.warnings);
    const checker::Stopwatch stopwatch;
    const std::unique_ptr<Learner> learner = trainer().make_learner(loaded.lessons, training.options());
    report.resumed_epochs = training.history().epochs.size();
    train(training, *learner);
    report.request = request_;
    report.loss_name = learner->loss_name();
    report.history = training.history();
    report.seconds = stopwatch.seconds();
    print(common_.json ? io::to_json(report) : io::to_text(report));
    return ExitCode::kDone;
  }

 private:
  // What needs no file is checked here, before LibTorch is loaded.
  void complete_request() {
    common_.apply();
    TrainingOptions& options = request_.options;
    require_one_of("the network", options.network, networks_);
    if (request_.file.empty()) throw Error("say where the weights go, with -o FILE");
    if (options.epochs) require_count("--epochs", *options.epochs, 1, io::kMostEpochs);
    if (const double rate = options.learning_rate.value_or(1); rate <= 0) {
      throw Error(fmt::format("--learning-rate must be above 0, not {}", rate));
    }
    if (hidden_) options.switches["hidden"] = std::to_string(*hidden_);
    for (const NetworkSwitch& one : switches_) {
      if (one.given.empty()) continue;
      require_one_of("--" + one.name, one.given, one.choices);
      options.switches[one.name] = one.given;
    }
    options.seed = common_.seed;
    options.threads = common_.threads.value_or(1);
    request_.version = CROWDCHECK_VERSION;
  }

  static void train(io::Training& training, Learner& learner) {
    const InterruptFlag interrupt;
    const checker::Stopwatch stopwatch;
    const auto done = [&] { return training.history().epochs.size(); };
    if (done() > 0) print_aside(fmt::format("resuming after epoch {} of {}\n", done(), learner.epochs()));
    auto bar = std::make_unique<ProgressBar>();
    io::TrainingListener listener;
    listener.on_progress = [&](double fraction) {
      if (interrupt.raised()) {
        bar.reset();
        if (done() > 0) print_aside(fmt::format("stopped after epoch {}; go on with --resume\n", done()));
        throw Interrupted();
      }
      bar->show(fraction, stopwatch.seconds(), fmt::format("epoch {} of {}", done() + 1, learner.epochs()));
    };
    listener.on_epoch = [&](const io::TrainingHistory& history) {
      bar = std::make_unique<ProgressBar>();  // The old one clears its line.
      print_aside(io::epoch_line(history, learner.epochs()));
    };
    training.run(learner, listener);
  }

  const std::vector<std::string> networks_ = {"lstm", "gan", "virtual", "potential-1d", "potential-2d", "detector"};
  std::vector<NetworkSwitch> switches_ = {
      {"pooling", "Which neighbours it sees", {"none", "all", "groups"}},
      {"obstacles", "What it sees of walls", {"none", "presence", "distance"}},
      {"semi-obstacles", "Whether it sees those too", {"on", "off"}},
      {"attention", "Whether the gan attends to the observed paces", {"on", "off"}}};
  CommonArguments common_;
  SiteArguments sites_;
  io::TrainingRequest request_;
  std::optional<int> hidden_;
};

}  // namespace

std::unique_ptr<Command> make_train_command() { return std::make_unique<TrainCommand>(); }

}  // namespace crowdcheck::cli
