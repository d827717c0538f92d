// Tests the training of the networks that move people, and the clips that they learn from.

#include <gmock/gmock.h>

#include <numbers>

#include "tests/training/random_walks.h"
#include "training/learners.h"
#include "training/walkers/lstm_net.h"

namespace crowdcheck::training {
namespace {

std::unique_ptr<Learner> trained_on(const TrainingRecording& recording, const std::string& network, int epochs) {
  std::unique_ptr<Learner> learner = make_learner({&recording, 1}, {network, 3, 1, epochs, 0.02, {{"hidden", "8"}}});
  for (int epoch = 0; epoch < epochs; ++epoch) learner->train(epoch, [](double) {});
  return learner;
}

TEST(PaceGaussians, HaveTheDensityOfTheirCovariance) {
  const PaceGaussians law = {at::tensor({1.0, -1.0}), at::tensor({0.5, 2.0}), at::scalar_tensor(0.6, at::kDouble)};
  const at::Tensor covariance = at::tensor({0.25, 0.6, 0.6, 4.0}).view({2, 2});
  const at::Tensor offset = at::tensor({0.3, 1.1});
  const at::Tensor expected = offset.dot(covariance.inverse().mv(offset)) / 2 + covariance.logdet() / 2;
  EXPECT_NEAR(law.negative_log_density(law.mean + offset).item<double>(),
              expected.item<double>() + std::log(2 * std::numbers::pi), 1e-9);
}

// Returns the mean error of the straight line over 12 paces, for random walks of that deviation.
double line_error(double deviation) {
  double error = 0;
  for (int k = 1; k <= 12; ++k) {
    error += kPaceSeconds * deviation * std::sqrt(k * (k + 1) * (2 * k + 1) / 6.0 * std::numbers::pi / 2) / 12;
  }
  return error;
}

// Nothing can have a lower energy score than the true law, unless it sees the future.
TEST(WalkerLearner, TheLstmComesToTheScoreOfTheTrueLaw) {
  const TrainingRecording recording = random_walks(600, 0.05);
  const double best = line_error(0.05) / std::numbers::sqrt2;
  EXPECT_GT(trained_on(recording, "lstm", 0)->validation_loss(), 1.2 * best);
  EXPECT_NEAR(trained_on(recording, "lstm", 6)->validation_loss(), best, 0.1 * best);
}

// Twenty samples that do not differ are no better than the straight line, which is the best single guess.
TEST(WalkerLearner, TheGanLearnsToSpreadItsSamples) {
  constexpr double kDeviation = 0.1;
  const double line = line_error(kDeviation);
  const TrainingRecording recording = random_walks(600, kDeviation);
  const double best_of_twenty = trained_on(recording, "gan", 8)->validation_loss();
  EXPECT_LT(best_of_twenty, 0.6 * line);
  EXPECT_GT(best_of_twenty, 0.15 * line);
}

TEST(ClipSampler, NothingThatIsKeptForValidationIsTrainedOn) {
  TrainingRecording recording = random_walks();
  // The y coordinate encodes the time.
  for (Frame& frame : recording.tracks.frames) {
    for (PersonSighting& sighting : frame.sightings) sighting.position.y = frame.time;
  }
  const ClipSampler clips({&recording, 1}, false);
  const auto times_in = [](const Clip& clip, std::vector<double>& times) {
    for (const std::vector<learned::AgentState>& step : clip.steps) {
      for (const learned::AgentState& agent : step) {
        if (agent.present()) times.push_back(agent.at.y);
      }
    }
  };
  std::vector<double> trained;
  std::vector<double> kept;
  RandomStream random({}, 0);
  for (int k = 0; k < 500; ++k) times_in(clips.draw(random), trained);
  for (const Clip& clip : clips.validation(1000)) times_in(clip, kept);
  EXPECT_LT(std::ranges::max(trained), std::ranges::min(kept));
  EXPECT_GT(std::ranges::max(trained), std::ranges::min(kept) - 2);
}

TEST(ClipSampler, ThePreferredVelocityLeadsRoundWallsToTheLastPosition) {
  TrainingRecording recording;
  recording.place.walls = {{{5, -20}, {5, 3}}};
  recording.tracks.interval = kPaceSeconds;
  recording.tracks.people.push_back({"1", "", "", {}, {}});
  // The person stands at the origin for long, and then walks at 1.25 m/s over the wall's end and down behind it.
  Vec2 at;
  for (int frame = 0; frame < 220; ++frame) {
    if (frame >= 200) at += frame < 214 ? Vec2{0.4, 0.3} : Vec2{0.3, -0.4};
    recording.tracks.frames.push_back({kPaceSeconds * frame, {{0, at, {}, 0, false}}});
  }
  const Vec2 wish = ClipSampler({&recording, 1}, true).validation(1)[0].steps[0][0].preferred_velocity;
  EXPECT_NEAR(norm(wish), 1.25, 1e-9);
  EXPECT_GT(wish.y / wish.x, 3.2 / 5);
  EXPECT_LT(wish.y / wish.x, 4.0 / 5);
}

TEST(ClipSampler, RefuseARecordingThatIsTooShort) {
  const TrainingRecording recording = random_walks(25);
  EXPECT_THAT(
      [&] {
        ClipSampler({&recording, 1}, false);
      },
      testing::ThrowsMessage<Error>(testing::HasSubstr("too little")));
}

}  // namespace
}  // namespace crowdcheck::training
