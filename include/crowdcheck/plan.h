// Which way someone should step now: once for a scene, or frame after frame from what sensors see.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "crowdcheck/common.h"
#include "crowdcheck/scene.h"

namespace crowdcheck::v1 {

// Metres, or metres a second.
struct Vector {
  double x = 0;
  double y = 0;
};

// Each is the option of `crowdcheck plan` of that name, and has its default.
struct PlanOptions {
  Properties constraints = {};  // Without files and texts, the library's `planning`.
  uint64_t seed = 0;
  std::optional<double> speed = {};
  std::optional<uint64_t> runs = {};
  std::optional<double> deadline_milliseconds = {};
  Arguments more = {};
};

struct Advice {
  bool stop = false;
  Vector velocity;         // The user should take this velocity.
  Vector group_velocity;   // Those who walk with the user should take this one.
  double probability = 0;  // The constraints hold with this probability if the advice is followed.
  Interval interval;
  std::vector<std::string> party;  // The companions.
  bool arrived = false;
  bool no_route = false;
  std::vector<std::string> warnings;
  std::string json;  // This has all of the above and more, as `crowdcheck plan` prints it with --json or --stream.
};

// Advises a person of the scene, at its start. Throws Error.
CROWDCHECK_API Advice plan(const Scene& scene, const std::string& user, const PlanOptions& options = {});

struct Sighting {
  Vector at;
  std::optional<std::string> id = {};  // Those without one are tracked.
  std::optional<Vector> velocity = {};
};

// What the sensors see at one time.
struct View {
  double time = 0;
  Vector at;                                                   // This is the user's position.
  std::optional<Vector> velocity = {};                         // By default it follows from their last position.
  std::optional<std::variant<Vector, std::string>> goal = {};  // A point or a zone; by default, the last one given.
  std::vector<Sighting> people = {};                           // Everyone else, companions included.
  std::optional<std::vector<std::string>> companions = {};     // Ids. By default the party is inferred.
  bool reset = false;                                          // A new walk begins.
};

// Remembers tracks, groups and its last advice from one view to the next. It is for one thread at a time.
class CROWDCHECK_API Planner {
 public:
  // These plan on an empty floor, or among the walls and zones of a scene, whose people are ignored. Both throw Error.
  explicit Planner(const PlanOptions& options = {});
  explicit Planner(const Scene& place, const PlanOptions& options = {});
  Planner(Planner&& other) noexcept;
  Planner& operator=(Planner&& other) noexcept;
  ~Planner();

  // Throws Error for a view that makes no sense, and then goes on as if it had not come.
  Advice advise(const View& view);

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

}  // namespace crowdcheck::v1
