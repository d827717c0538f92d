// The command `crowdcheck train`.
#include <fmt/format.h>

#include "app/forecasting/train.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/trainer_program.h"
#include "models/learned/network_kinds.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class TrainCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"train",
            "Learn a network's weights from recordings",
            {"lstm monday.csv tuesday.csv -o hall.safetensors",
             "gan obsmat.txt --map map.xml --attention off --epochs 40 -o gan.safetensors --resume"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_, "Use this many threads (1, so that results repeat)");
    table.begin_section("Training");
    table.add({"NETWORK", "", fmt::format("Kind of network, one of {}", fmt::join(network_kind_names(), ", "))},
              request_.network);
    table.add({"-o,--output", "FILE", "Where to write the weights, for a scene's model.weights"}, request_.output);
    table.add({"--epochs", "N", "Number of passes over the recordings (the network's own default)"}, request_.epochs);
    table.add({"--learning-rate", "RATE", "Learning rate at the start (the network's own default)"},
              request_.learning_rate);
    table.add({"--resume", "", "Resume from FILE.resume, which is written after each epoch"}, request_.resume);
    table.begin_section("The network's architecture");
    table.add({"--hidden", "N", "Number of units in the hidden state or layers (the network's own default)"},
              request_.hidden_units);
    for (const app::NetworkSwitch& one : app::network_switches()) {
      table.add({"--" + one.name, "WORD", fmt::format("{}: {}", one.description, fmt::join(one.choices, ", "))},
                request_.switches[one.name]);
    }
    options::declare_recordings(table, request_.recordings);
  }

  ExitCode run(const Invocation& call) override {
    app::validate(request_);
    if (trainer_hooks().make_learner == nullptr) exec_trainer();
    const report::TrainingReport report = app::train(request_, trainer_hooks().make_learner, call.context);
    print(json_ ? report::to_json(report) : report::to_text(report));
    return ExitCode::kDone;
  }

 private:
  app::TrainRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_train_command() { return std::make_unique<TrainCommand>(); }

}  // namespace crowdcheck::cli
