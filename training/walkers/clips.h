// Cuts recordings into clips: short stretches, sampled a pace apart, of the agent states that the networks read.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "models/learned/learner.h"
#include "models/learned/local_grid.h"
#include "simulator/routing/route.h"

namespace crowdcheck::training {

struct Clip {
  // The first step with a full history, from which forecasts start.
  static constexpr size_t kForecastStart = kMaxPaces - 1;

  // The states are [step][person]. Nobody has a history from before the clip.
  std::vector<std::vector<learned::AgentState>> steps;
  const learned::ObstacleGeometry* surroundings = nullptr;

  [[nodiscard]] size_t people() const { return steps.front().size(); }
};

class ClipSampler {
 public:
  // A clip has as many steps as are observed and then predicted in the ETH/UCY benchmark.
  static constexpr int kSteps = kMaxPaces + 12;

  // With `with_goals`, each person's goal is where they are last seen. Throws Error if there is too little to learn
  // from.
  ClipSampler(std::span<const TrainingRecording> recordings, bool with_goals);

  // Returns how many clips, a pace apart, can start in the part that is trained on.
  [[nodiscard]] size_t training_clip_count() const { return training_.size(); }

  // Returns a training clip from a random start. It is augmented at random: mirrored, sped up or slowed, and given the
  // jitter of a worse tracker. Clips with goals are left as they are.
  [[nodiscard]] Clip draw(RandomStream& random) const;

  // Returns clips that are evenly spread over the part that is kept for validation.
  [[nodiscard]] std::vector<Clip> validation(size_t most) const;

 private:
  struct InferredGoal {
    std::optional<Route> route;
    Vec2 goal;
    double speed = 0;
  };

  struct ClipSource {
    explicit ClipSource(const TrainingRecording& recording) : tracks(recording.tracks), surroundings(recording.place) {}

    const Tracks& tracks;
    learned::ObstacleGeometry surroundings;
    std::optional<VisibilityGraph> visibility_graph;
    std::vector<InferredGoal> inferred_goals;  // The goals are by person, if there are any.
  };

  struct ClipStart {
    const ClipSource* source = nullptr;
    size_t frame = 0;
    double until = 0;  // Nothing from this time on is used.
  };

  struct Augmentation {
    double tempo = 1;
    double jitter = 0;
    bool mirrored = false;
  };

  static void infer_goals(ClipSource& source);
  static Vec2 preferred_velocity_at(const InferredGoal& inferred, Vec2 at);
  static void add_person(const ClipStart& start, const Augmentation& augmentation, int person, RandomStream& random,
                         Clip& clip);
  static Clip cut(const ClipStart& start, const Augmentation& augmentation, RandomStream& random);
  void add_starts(const ClipSource& source);

  bool with_goals_;
  std::vector<std::unique_ptr<ClipSource>> sources_;
  std::vector<ClipStart> training_;
  std::vector<ClipStart> validation_;
};

}  // namespace crowdcheck::training
