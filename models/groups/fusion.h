// Turns the people drawn for one run into particles: one for each group that can walk as one body, and one for each
// other person.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "models/groups/formation.h"
#include "simulator/population.h"

namespace crowdcheck {

// What the particle in a slot stands for: one person, or a formation. The other field is -1.
struct Cargo {
  int person = -1;  // The person's slot.
  int formation = -1;
};

class Fusion {
 public:
  explicit Fusion(const Site& site) : site_(&site) {}

  // Returns the particles for the people drawn, and rewrites `parties` to count particles. The simulation calls it at
  // the start of a run. People and particles share `first_slots`.
  std::span<const Walker> fuse(std::span<const Walker> people, std::span<std::vector<Party>> parties,
                               std::span<const int> first_slots);

  [[nodiscard]] Cargo cargo(int particle) const { return cargo_[static_cast<size_t>(particle)]; }
  [[nodiscard]] Formation& formation(int index) { return formations_[static_cast<size_t>(index)]; }

 private:
  struct Member {
    const Walker* walker;
    int slot;
  };

  void fuse_named(std::span<const Walker> people);
  void fuse_crowd(std::span<const Walker> people, std::vector<Party>& parties, int first_slot);

  // Returns the particle for `members_` and appends its formation, or returns nothing if they cannot walk as one.
  // `placed` says whether they have positions already, which those who arrive after the start do not.
  std::optional<Walker> fuse_members(bool placed);
  [[nodiscard]] const Member& widest() const;
  [[nodiscard]] Walker mean_walker() const;
  [[nodiscard]] bool can_walk_as(const Walker& whole, bool placed) const;
  [[nodiscard]] std::vector<Rider> seat(const Walker& whole, bool placed) const;

  const Site* site_;
  std::vector<Walker> particles_;
  std::vector<Cargo> cargo_;  // By the particle's slot.
  std::vector<Formation> formations_;
  std::vector<Member> members_;  // The members of the group that is being merged.
};

}  // namespace crowdcheck
