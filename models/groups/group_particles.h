// Turns the people drawn for one run into particles: one for each group that can walk as one body, and one for each
// other person.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "models/groups/formation.h"
#include "simulator/population/population_sampler.h"

namespace crowdcheck {

// What the particle in a slot stands for: one person, or a formation. The other field is -1.
struct ParticleContents {
  int person = -1;  // The person's slot.
  int formation = -1;
};

class GroupParticles {
 public:
  explicit GroupParticles(const PreparedSite& site) : site_(&site) {}

  // Returns the particles for the people drawn, and rewrites `parties` to count particles. The simulation calls it at
  // the start of a run. People and particles share `first_slots`.
  std::span<const SampledPerson> merge_groups(std::span<const SampledPerson> people,
                                              std::span<std::vector<ArrivalParty>> parties,
                                              std::span<const int> first_slots);

  [[nodiscard]] ParticleContents contents(int particle) const { return contents_[static_cast<size_t>(particle)]; }
  [[nodiscard]] Formation& formation(int index) { return formations_[static_cast<size_t>(index)]; }

 private:
  struct DrawnMember {
    const SampledPerson* person;
    int slot;
  };

  void merge_named_people(std::span<const SampledPerson> people);
  void merge_crowd(std::span<const SampledPerson> people, std::vector<ArrivalParty>& parties, int first_slot);

  // Returns the particle for `members_` and appends its formation, or returns nothing if they cannot walk as one.
  // `placed` says whether they have positions already, which those who arrive after the start do not.
  std::optional<SampledPerson> merge_members(bool placed);
  [[nodiscard]] const DrawnMember& widest() const;
  [[nodiscard]] SampledPerson mean_particle() const;
  [[nodiscard]] bool can_walk_as(const SampledPerson& group_particle, bool placed) const;
  [[nodiscard]] std::vector<FormationMember> make_formation_members(const SampledPerson& group_particle,
                                                                    bool placed) const;

  const PreparedSite* site_;
  std::vector<SampledPerson> particles_;
  std::vector<ParticleContents> contents_;  // By the particle's slot.
  std::vector<Formation> formations_;
  std::vector<DrawnMember> members_;  // The members of the group that is being merged.
};

}  // namespace crowdcheck
