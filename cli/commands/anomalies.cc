// The command `crowdcheck anomalies`.
#include <fmt/core.h>

#include "app/recordings/anomalies.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class AnomaliesCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"anomalies",
            "Rank the people of a recording by how unfamiliar their behaviour is",
            {"tracks.csv", "obsmat.txt --at 647", "tuesday.csv --detector monday.safetensors --threshold 0.995"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    table.begin_section("Anomalies");
    table.add({"TRACKS", "", "A file of tracks or detections; - for standard input"}, request_.tracks);
    table.add({"--detector", "FILE", "Weights of the detector, from `train detector` (library:detector)"},
              request_.detector);
    table.add(
        {"--threshold", "SCORE", fmt::format("Flag the windows that score more than this ({})", request_.threshold)},
        request_.threshold);
    table.add({"--top", "N", "List this many people (20, or all with --json)"}, request_.top);
    table.add_time({"--at", "SECONDS", "Score only the windows that end at this time (the whole recording)"},
                   request_.at);
    options::declare_track_reading(table, request_.track_options);
  }

  ExitCode run(const Invocation& call) override {
    print_report(app::anomalies(request_, call.context), json_);
    return ExitCode::kDone;
  }

 private:
  app::AnomaliesRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_anomalies_command() { return std::make_unique<AnomaliesCommand>(); }

}  // namespace crowdcheck::cli
