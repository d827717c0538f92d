// Cuts recordings into clips: short stretches, sampled a pace apart, of the agent states that the networks read.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "models/learned/learner.h"
#include "models/learned/senses.h"
#include "simulator/route.h"

namespace crowdcheck::training {

struct Clip {
  // The first step with a full history, from which forecasts start.
  static constexpr size_t kNow = kMostPaces - 1;

  // The states are [step][person]. Nobody has a history from before the clip.
  std::vector<std::vector<learned::Figure>> steps;
  const learned::Surroundings* surroundings = nullptr;

  [[nodiscard]] size_t people() const { return steps.front().size(); }
};

class Clips {
 public:
  // A clip has as many steps as are observed and then predicted in the ETH/UCY benchmark.
  static constexpr int kSteps = kMostPaces + 12;

  // With `with_goals`, each person's goal is where they are last seen. Throws Error if there is too little to learn
  // from.
  Clips(std::span<const Lesson> lessons, bool wishes);

  // Returns how many clips, a pace apart, can start in the part that is trained on.
  [[nodiscard]] size_t training_paces() const { return training_.size(); }

  // Returns a training clip from a random start. It is augmented at random: mirrored, sped up or slowed, and given the
  // jitter of a worse tracker. Clips with goals are left as they are.
  [[nodiscard]] Clip draw(RandomStream& random) const;

  // Returns clips that are evenly spread over the part that is kept for validation.
  [[nodiscard]] std::vector<Clip> validation(size_t most) const;

 private:
  struct Errand {
    std::optional<Route> route;
    Vec2 goal;
    double speed = 0;
  };

  struct Reel {
    explicit Reel(const Lesson& lesson) : tracks(lesson.tracks), surroundings(lesson.place) {}

    const Tracks& tracks;
    learned::Surroundings surroundings;
    std::optional<Corners> corners;
    std::vector<Errand> errands;  // The goals are by person, if there are any.
  };

  struct Start {
    const Reel* reel = nullptr;
    size_t frame = 0;
    double until = 0;  // Nothing from this time on is used.
  };

  struct Variation {
    double tempo = 1;
    double jitter = 0;
    bool mirrored = false;
  };

  static void find_errands(Reel& reel);
  static Vec2 wish_at(const Errand& errand, Vec2 at);
  static void follow(const Start& start, const Variation& variation, int person, RandomStream& random, Clip& clip);
  static Clip cut(const Start& start, const Variation& variation, RandomStream& random);
  void add_starts(const Reel& reel);

  bool wishes_;
  std::vector<std::unique_ptr<Reel>> reels_;
  std::vector<Start> training_;
  std::vector<Start> validation_;
};

}  // namespace crowdcheck::training
