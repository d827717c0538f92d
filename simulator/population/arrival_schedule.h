// When the people of a crowd appear in one run, and in parties of what size. Later arrivals are a Poisson process.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "simulator/scene/prepared_site.h"

namespace crowdcheck {

// People of one crowd who appear together: a group, or someone alone.
struct ArrivalParty {
  uint32_t first = 0;  // The number of its first member within the crowd.
  uint32_t size = 1;
  int64_t due_state = 0;  // The state in which they are due; 0 if they are there at the start.
};

// The parties of a crowd that are due by `last_state`, in order, drawn as they are asked for.
class ArrivalSchedule {
 public:
  ArrivalSchedule(const PreparedSite& site, const Role& role, RandomWords key, int64_t last_state);

  // Returns the parties that are due by that state and have not been taken. Throws Error if the crowd grows too large.
  std::vector<ArrivalParty> take_until(int64_t state);

  // The number of people in all its parties, taken or not.
  [[nodiscard]] size_t head_count() const;

 private:
  void draw_next();

  const Role* role_;
  double step_;
  int64_t last_state_;
  RandomStream random_;
  double time_ = 0;
  uint32_t people_ = 0;  // The number of people in the parties before next_.
  std::optional<ArrivalParty> next_;
};

// All the parties of a schedule at once.
std::vector<ArrivalParty> draw_parties(const PreparedSite& site, const Role& role, RandomWords key, int64_t last_state);

size_t head_count(std::span<const ArrivalParty> parties);

}  // namespace crowdcheck
