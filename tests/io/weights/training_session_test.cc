#include "io/weights/training_session.h"

#include <cmath>

#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

// Its position after n epochs is the nth triangular number, but only if its speed is restored too. Its validation loss
// is lowest at position 6.
class ToyLearner final : public Learner {
 public:
  explicit ToyLearner(const TrainingOptions& options) : epochs_(options.epochs.value_or(2)) {}

  [[nodiscard]] int epochs() const override { return epochs_; }
  [[nodiscard]] std::string loss_name() const override { return "distance"; }

  double train(int epoch, const std::function<void(double)>& on_progress) override {
    position_ += ++speed_;
    if (epoch == diverges_in) speed_ = NAN;
    on_progress(0.5);
    return 1 / (epoch + 3.0);
  }
  double validation_loss() override { return std::abs(position_ - 6) + 0.1; }

  [[nodiscard]] Weights weights() const override { return {"", {{"network", "toy"}}, {{"x", {{1}, {position_}}}}}; }
  [[nodiscard]] Tensors state() const override { return {{"x", {{1}, {position_}}}, {"v", {{1}, {speed_}}}}; }
  void restore(const Weights& state) override {
    position_ = state.tensor("x", {1}).values[0];
    speed_ = state.tensor("v", {1}).values[0];
  }

  int diverges_in = -1;

 private:
  int epochs_;
  float position_ = 0;
  float speed_ = 0;
};

class ToyTraining : public testing::Test {
 protected:
  [[nodiscard]] TrainingRequest request(const std::string& name, std::optional<int> epochs = 5,
                                        bool resume = false) const {
    return {folder.path(name), {"toy", 7, 1, epochs, {}, {}}, {{"/data/a b.csv", "crc64:1"}}, "crc64:2", "9.9", resume};
  }

  // The training is stopped once its progress exceeds `until`.
  void train(const TrainingRequest& request, double until = 1, int diverges_in = -1) {
    TrainingSession training(request, warnings);
    ToyLearner learner(training.options());
    learner.diverges_in = diverges_in;
    TrainingListener listener;
    listener.on_progress = [&](double fraction) {
      if (fraction > until) throw Error("stopped");
    };
    training.run(learner, listener);
  }

  [[nodiscard]] std::string bytes(const std::string& name) const {
    return read_state_file(folder.path(name)).value_or("");
  }

  void expect_refused(const TrainingRequest& request, const std::string& cause) {
    const std::string before = bytes("w") + bytes("w.resume");
    EXPECT_THAT(error_from([&] { train(request); }), testing::HasSubstr(cause));
    EXPECT_EQ(bytes("w") + bytes("w.resume"), before);
  }

  ScratchFolder folder;
  Warnings warnings;
};

TEST_F(ToyTraining, KeepsTheBestEpochAndSaysHowItWasMade) {
  train(request("w"));
  const Weights kept = parse_weights("w", bytes("w"));
  EXPECT_THAT(kept.tensor("x", {1}).values, testing::ElementsAre(6));
  const std::map<std::string, std::string> made = {
      {"network", "toy"},  {"recordings", "crc64:1 a b.csv\n"}, {"seed", "7"},     {"epochs", "5"},
      {"best_epoch", "3"}, {"validation_loss", "0.1"},          {"version", "9.9"}};
  EXPECT_EQ(kept.metadata, made);
  EXPECT_THAT(training_recordings_of(kept), testing::ElementsAre(NamedDigest{"a b.csv", "crc64:1"}));
  EXPECT_EQ(weights_digest(kept).digest, digest_of(bytes("w")));
  EXPECT_EQ(folder.file_count(), 2);
}

TEST_F(ToyTraining, EndsTheSameWhereverItWasStopped) {
  train(request("whole"));
  for (int epoch = 1; epoch < 5; ++epoch) {
    const std::string name = std::to_string(epoch);
    EXPECT_EQ(error_from([&] { train(request(name), (epoch + 0.25) / 5); }), "stopped");
    EXPECT_EQ(parse_weights(name, bytes(name)).metadata_text("epochs"), name);
    train(request(name, std::nullopt, true));
    EXPECT_EQ(bytes(name), bytes("whole"));
    EXPECT_EQ(bytes(name + ".resume"), bytes("whole.resume"));
  }
  EXPECT_THAT(warnings, testing::IsEmpty());
}

TEST_F(ToyTraining, CanBeExtendedAndRestoresLostWeights) {
  train(request("whole"));
  train(request("w", 2, true));
  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("from the beginning")));
  train(request("w", 5, true));
  EXPECT_EQ(bytes("w"), bytes("whole"));
  std::filesystem::remove(folder.path("w"));
  train(request("w", 5, true));
  EXPECT_EQ(bytes("w"), bytes("whole"));
}

TEST_F(ToyTraining, RefusesToResumeAnother) {
  train(request("w"));
  std::vector<TrainingRequest> others(6, request("w", 9, true));
  others[0].options.seed = 8;
  others[1].options.architecture_options["hidden"] = "3";
  others[2].options.learning_rate = 0.5;
  others[3].recordings[0].digest = "crc64:3";
  others[4].context_digest = "crc64:3";
  others[5].options.epochs = 4;
  expect_refused(others[0], "is of 'toy --seed 7', not 'toy --seed 8'");
  expect_refused(others[1], "--hidden 3");
  expect_refused(others[2], "--learning-rate 0.5");
  expect_refused(others[3], "other recordings: a b.csv");
  expect_refused(others[4], "other scenes");
  expect_refused(others[5], "5 epochs are done already");
}

TEST_F(ToyTraining, OverwritesNoTraining) {
  train(request("w"));
  expect_refused(request("w"), "go on with --resume");
  std::filesystem::remove(folder.path("w.resume"));
  expect_refused(request("w"), "is there already");
  expect_refused(request("w", 5, true), "is there already");
  const TrainingSession running(request("busy"), warnings);
  expect_refused(request("busy"), "in use");
}

TEST_F(ToyTraining, RefusesADamagedOrNewerState) {
  train(request("w"));
  const Weights saved = parse_weights("", bytes("w.resume"));
  const auto with = [&](const std::string& key, const std::string& value) {
    Weights changed = saved;
    changed.metadata[key] = value;
    folder.write("w.resume", serialise_weights(changed));
    return request("w", 9, true);
  };
  expect_refused(with("resume_format", "2"), "use a newer crowdcheck");
  expect_refused(with("losses", "1 2\n"), "two numbers for each epoch");
  expect_refused(with("network", "toy"), "not the state of a training");
}

TEST_F(ToyTraining, KeepsWhatItHadWhenItDiverges) {
  EXPECT_THAT(error_from([&] { train(request("w"), 1, 2); }), testing::HasSubstr("diverged in epoch 3"));
  EXPECT_EQ(parse_weights("", bytes("w")).metadata_text("epochs"), "2");
  EXPECT_EQ(parse_weights("", bytes("w.resume")).metadata_text("epochs_done"), "2");
}

}  // namespace
}  // namespace crowdcheck::io
