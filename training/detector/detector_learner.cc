// Trains the detector of unfamiliar behaviour. It is a classifier of windows of tracks, whose score is calibrated on
// the held-out windows.
#include "models/sensing/anomaly/anomaly_detector.h"
#include "training/detector/track_examples.h"
#include "training/learners.h"

namespace crowdcheck::training {
namespace {

ClassifierOptions detector_options(const TrainingOptions& given) {
  ClassifierOptions options;
  options.classes = sensing::kGaitNames.size();
  options.epochs = given.epochs.value_or(options.epochs);
  options.learning_rate = given.learning_rate.value_or(options.learning_rate);
  options.seed = given.seed;
  options.hidden = hidden_units_option(given, options.hidden, sensing::kMaxHiddenUnits);
  return options;
}

class DetectorLearner final : public Learner {
 public:
  DetectorLearner(std::span<const TrainingRecording> recordings, const TrainingOptions& options)
      : options_(detector_options(options)),
        examples_(track_examples(recordings)),
        classifier_(make_classifier(examples_.training, options_)) {}

  [[nodiscard]] int epochs() const override { return options_.epochs; }
  [[nodiscard]] std::string loss_name() const override { return "cross-entropy"; }

  double train(int epoch, const std::function<void(double)>& on_progress) override {
    return classifier_->train(epoch, on_progress);
  }

  double validation_loss() override { return classifier_->loss(examples_.held_out); }

  [[nodiscard]] Weights weights() const override {
    Weights weights = classifier_->weights();
    const sensing::SpectralNetwork network(weights, sensing::kWindowInputs, options_.classes);
    std::vector<double> angles(examples_.held_out.size());
    for (size_t k = 0; k < angles.size(); ++k) angles[k] = network.discrepancy(examples_.held_out.row(k)).angle_radians;
    weights.metadata["network"] = sensing::kDetectorNetwork;
    weights.metadata["held_out_windows"] = std::to_string(angles.size());
    weights.tensors["quantiles"] = sensing::familiar_quantiles(std::move(angles));
    return weights;
  }

  [[nodiscard]] Tensors state() const override { return classifier_->state(); }
  void restore(const Weights& state) override { classifier_->restore(state); }

 private:
  ClassifierOptions options_;
  TrackExamples examples_;
  std::unique_ptr<TrainableClassifier> classifier_;
};

}  // namespace

std::unique_ptr<Learner> make_detector_learner(std::span<const TrainingRecording> recordings,
                                               const TrainingOptions& options) {
  return std::make_unique<DetectorLearner>(recordings, options);
}

}  // namespace crowdcheck::training
