// The provider of `kind: sfm`: the social force simulator behind the Model interface.
#pragma once

#include "models/crowd_model.h"
#include "models/crowd_observer.h"
#include "simulator/simulation.h"

namespace crowdcheck {

class ObservedBatch : public CrowdBatch {
 public:
  CrowdObserver& state() override = 0;

  // For a user who does not take slots for people. The batch may then give a slot to several, as its roster says.
  virtual void allow_turnover() {}
  [[nodiscard]] virtual const Roster* roster() const { return nullptr; }
};

// Another kind that has the same people in the same slots derives from it, and supplies its own batch.
class SfmModel : public CrowdModel {
 public:
  SfmModel(const Scene& scene, Warnings& warnings) : SfmModel(scene, scene, warnings) {}

  // Formulas take their names from the first scene, and the second is simulated.
  SfmModel(const Scene& named, const Scene& simulated, Warnings& warnings);

  [[nodiscard]] const CrowdVocabulary& vocabulary() const final { return vocabulary_; }
  [[nodiscard]] double step() const final { return site_.scene().step; }
  [[nodiscard]] std::optional<double> duration() const final { return site_.scene().duration; }
  [[nodiscard]] std::unique_ptr<CrowdBatch> make_crowd_batch() const final { return make_observed_batch(); }
  [[nodiscard]] std::unique_ptr<Batch> make_batch() const final;
  void replay(uint64_t seed, const Lineage& run, int64_t last_state, const Visit& visit) const final;

  // For batches.
  [[nodiscard]] const Site& site() const { return site_; }
  [[nodiscard]] std::unique_ptr<CrowdObserver> observe(const CrowdState& crowd, const Neighbours* neighbours) const;

 private:
  [[nodiscard]] virtual std::unique_ptr<ObservedBatch> make_observed_batch() const;
  [[nodiscard]] std::string prefix_for(const std::string& crowd) const;
  [[nodiscard]] std::vector<PersonState> name_everyone(const CrowdState& crowd, const Roster* roster) const;

  CrowdVocabulary vocabulary_;
  Site site_;
};

// The social force model's batch, with a Simulation::Steering.
std::unique_ptr<ObservedBatch> make_steered_batch(const SfmModel& model, Simulation::Steering steering,
                                                  Company company = Company::kFelt);

// If the scene has destinations, the observed people make for them.
std::unique_ptr<CrowdModel> make_sfm_model(const Scene& scene, Warnings& warnings);

// `kind: constant-velocity`: the same, with no forces between people.
std::unique_ptr<CrowdModel> make_constant_velocity_model(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck
