// The model that the checker samples for one move: the party takes its walk through the futures of a crowd.
//
// The crowd comes from any provider, and does not see the party: advice must not count on others to make way. That
// also makes run k the same future under every move, so a batch keeps the futures that it has simulated, and moves are
// compared on common ones for the cost of their monitors alone.
#pragma once

#include <memory>
#include <vector>

#include "models/crowd_model.h"
#include "models/crowd_observer.h"
#include "planner/walk.h"

namespace crowdcheck::planner {

class MoveModel final : public Model {
 public:
  // `place` has the walls, the zones and the kind of model; `floor` has the goal. The arguments outlive the model.
  MoveModel(const Scene& place, const Floor& floor, const Situation& situation, const Options& options,
            Warnings& warnings);

  // Sets the walk that batches take from their next start. It must cover the states that they are advanced to.
  void follow(const Walk& walk) { walk_ = &walk; }

  // About how many people a run has.
  [[nodiscard]] size_t head_count() const { return head_count_; }

  [[nodiscard]] const logic::Vocabulary& vocabulary() const override { return vocabulary_; }
  [[nodiscard]] double step() const override { return options_.step; }
  [[nodiscard]] std::optional<double> duration() const override { return options_.horizon_seconds; }
  [[nodiscard]] std::unique_ptr<Batch> make_batch() const override { return make_batch(0); }

  // This one keeps the futures of the runs below `kept_runs`. It must always be started with the same seed and
  // last state, on consecutive runs from a multiple of kLanes.
  [[nodiscard]] std::unique_ptr<Batch> make_batch(uint64_t kept_runs) const;

 private:
  class MoveBatch;

  MoveModel(Scene others, const Floor& floor, const std::vector<Member>& party, const Options& options,
            Warnings& warnings);

  const Options& options_;
  const std::vector<Member>& party_;
  size_t head_count_;
  std::unique_ptr<CrowdModel> crowd_;
  Vec2 origin_;
  Scene local_;  // The others' scene, relative to the origin. The goal is the last zone.
  Walls local_walls_;
  CrowdVocabulary vocabulary_;
  const Walk* walk_ = nullptr;
};

}  // namespace crowdcheck::planner
