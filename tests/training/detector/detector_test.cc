// Tests the training of the spectral classifier, and of the detector that is built on it.

#include "models/sensing/anomaly/anomaly_detector.h"

#include <gtest/gtest.h>

#include "tests/training/random_walks.h"
#include "training/detector/track_examples.h"
#include "training/learners.h"

namespace crowdcheck::training {
namespace {

// Returns three clusters of points in the plane.
LabelledExamples three_clouds() {
  RandomStream random({5, 6}, 0);
  LabelledExamples examples = {2, {}, {}};
  for (int k = 0; k < 600; ++k) {
    const Vec2 at = Vec2{std::cos(2.0 * (k % 3)), std::sin(2.0 * (k % 3))} + 0.1 * random.normal2();
    examples.add(std::array{static_cast<float>(at.x), static_cast<float>(at.y)}, k % 3);
  }
  return examples;
}

std::unique_ptr<TrainableClassifier> trained_on_clouds(const LabelledExamples& examples, bool radial) {
  const ClassifierOptions options = {
      .classes = 3, .hidden = 32, .radial_units = radial, .epochs = 30, .learning_rate = 0.05};
  std::unique_ptr<TrainableClassifier> classifier = make_classifier(examples, options);
  for (int epoch = 0; epoch < options.epochs; ++epoch) classifier->train(epoch, [](double) {});
  return classifier;
}

void expect_same_features(const TrainableClassifier& classifier, const sensing::SpectralNetwork& network,
                          const LabelledExamples& examples) {
  for (const size_t sample : {size_t{0}, size_t{7}, kLanes - 1}) {
    const std::vector<float> expected = classifier.sampled_features(examples, static_cast<int>(sample));
    for (size_t k = 0; k < 20; ++k) {
      const learned::LaneFeatures features = network.features(examples.row(k));
      for (size_t f = 0; f < features.size(); ++f) {
        EXPECT_NEAR(features[f][sample], expected[k * features.size() + f], 1e-4);
      }
    }
  }
}

TEST(Classifier, PutsEachClassOnALineOfItsOwnAndEigenAgreesWithTorch) {
  const LabelledExamples examples = three_clouds();
  for (const bool radial : {false, true}) {
    const std::unique_ptr<TrainableClassifier> classifier = trained_on_clouds(examples, radial);
    const Weights weights = classifier->weights();
    const sensing::SpectralNetwork network(weights, 2, 3);
    expect_same_features(*classifier, network, examples);
    // The loss is least with cosines of 1, 0 and 0.
    EXPECT_NEAR(classifier->loss(examples), std::log(1 + 2 / std::exp(1.0)), 0.05);
    for (size_t k = 0; k < 30; ++k) {
      EXPECT_EQ(network.discrepancy(examples.row(k)).nearest_class, examples.labels[k]);
      EXPECT_LT(network.discrepancy(examples.row(k)).angle_radians, 0.2);
    }
    EXPECT_TRUE(!radial || network.discrepancy(std::array{4.0F, 0.0F}).angle_radians > 1.3);
  }
}

TEST(DetectorLearner, ItsScoreIsAShareOfFreshFamiliarWindows) {
  const std::vector<TrainingRecording> recordings = {random_walks(1000)};
  const auto learner = make_learner(recordings, {"detector", 1, 1, 2, {}, {{"hidden", "32"}}});
  for (int epoch = 0; epoch < learner->epochs(); ++epoch) learner->train(epoch, [](double) {});
  const sensing::AnomalyDetector detector(std::make_shared<Weights>(learner->weights()));
  const Tracks longer = random_walks(3000).tracks;  // Its first 500 people are those trained on.
  double windows = 0;
  double flagged = 0;
  for (const Frame& frame : longer.frames) {
    for (const PersonSighting& one : frame.sightings) {
      const auto window = sensing::track_window_at(longer, one.person, frame.time);
      if (one.person < 500 || !window) continue;
      ++windows;
      flagged += detector.score(*window).anomaly > 0.8 ? 1 : 0;
    }
  }
  EXPECT_NEAR(flagged / windows, 0.2, 0.08);
  sensing::TrackWindow running;
  running.fill({4, 0});
  EXPECT_GT(detector.score(running).anomaly, 0.99);
}

TEST(DetectorLearner, ResumesAsIfItHadNeverStopped) {
  const std::vector<TrainingRecording> recordings = {random_walks(200)};
  const TrainingOptions options = {"detector", 1, 1, 2, {}, {{"hidden", "8"}}};
  const auto whole = make_learner(recordings, options);
  const auto resumed = make_learner(recordings, options);
  whole->train(0, [](double) {});
  resumed->restore({"state", {}, whole->state()});
  for (Learner* learner : {whole.get(), resumed.get()}) learner->train(1, [](double) {});
  EXPECT_EQ(whole->weights().tensors, resumed->weights().tensors);
}

TEST(DetectorLearner, RefusesTooFewWindowsAndOtherNetworksOptions) {
  EXPECT_THROW(track_examples(std::vector{random_walks(20)}), Error);
  EXPECT_THROW(make_learner(std::vector{random_walks()}, {"detector", 1, 1, 1, {}, {{"pooling", "all"}}}), Error);
}

}  // namespace
}  // namespace crowdcheck::training
