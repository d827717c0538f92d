#include "report/forecasting/train_report.h"

#include <fmt/core.h>

#include "models/learned/network_kinds.h"
#include "report/common/json.h"

namespace crowdcheck::report {
namespace {

std::string weights_usage_options(const std::string& network) {
  if (find_network<DetectorKind>(network) != nullptr) return "`anomalies --detector`, or --set detector";
  if (find_network<PotentialKind>(network) != nullptr) return "--set model.law=learned --set model.weights";
  return "--model " + network + " --set model.weights";
}

}  // namespace

std::string epoch_line(const io::TrainingHistory& history, int planned) {
  const size_t done = history.epochs.size();
  return fmt::format("epoch {:>{}} of {}  training {:<10.5g}  validation {:.5g}{}\n", done,
                     std::to_string(planned).size(), planned, history.epochs.back().training,
                     history.epochs.back().validation, history.best_epoch_index() + 1 == done ? "  (best)" : "");
}

std::string to_text(const TrainingReport& report) {
  const size_t best = report.history.best_epoch_index();
  return fmt::format(
      "Kept epoch {} of {}, whose validation loss ({}) is {:.5g}.\n"
      "That is on the recordings that chose the epoch, so it is no measure of accuracy: evaluate on others.\n"
      "Use the weights with {}={}\n",
      best + 1, report.history.epochs.size(), report.loss_name, report.history.epochs[best].validation,
      weights_usage_options(report.request.options.network), report.request.file);
}

std::string to_json(const TrainingReport& report) {
  const io::TrainingRequest& request = report.request;
  Json epochs = Json::array();
  for (const io::EpochLosses& epoch : report.history.epochs) {
    epochs.push_back({{"training_loss", epoch.training}, {"validation_loss", epoch.validation}});
  }
  const size_t best = report.history.best_epoch_index();
  return json_text({{"format", kReportFormat},
                    {"version", request.version},
                    {"seed", request.options.seed},
                    {"network", request.options.network},
                    {"switches", request.options.architecture_options},
                    {"recordings", digests_json(request.recordings)},
                    {"file", request.file},
                    {"loss", report.loss_name},
                    {"epochs", epochs},
                    {"resumed_epochs", report.resumed_epochs},
                    {"best_epoch", best + 1},
                    {"validation_loss", report.history.epochs[best].validation},
                    {"timing", {{"seconds", report.seconds}}},
                    {"warnings", report.warnings}});
}

}  // namespace crowdcheck::report
