// Processes that run the same command. Rank 0 leads, and the followers talk to it alone.
//
// There is no collective call that a process could miss. Whatever ends its command, it says farewell, and whoever waits
// for anything else hears that too. So an error on one rank cannot leave another waiting.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "checker/cluster/transport.h"

namespace crowdcheck::checker {

// Thrown on a follower whose lead has ended. The lead has said why.
struct Dismissed {};

// Thrown on the lead if a signal has ended a follower between two checks.
struct FollowerInterrupted {};

// How long to sleep between looks for a message. MPI's own waiting would keep a core busy.
class Patience {
 public:
  // No time after a look that found something, and ever longer after those that did not.
  void note(bool found) { seconds_ = found ? 0 : std::clamp(2 * seconds_, 100e-6, 2e-3); }
  [[nodiscard]] double seconds() const { return seconds_; }

  // After a look that found nothing.
  void sleep();

 private:
  double seconds_ = 0;
};

// For one thread.
class Cluster {
 public:
  explicit Cluster(Transport& transport) : transport_(transport), gone_(static_cast<size_t>(transport.size())) {}

  [[nodiscard]] bool is_lead() const { return transport_.rank() == 0; }
  [[nodiscard]] int size() const { return transport_.size(); }

  void send(int rank, Topic topic, std::string bytes);
  void send_to_followers(Topic topic, std::string bytes);

  // Does not wait. A farewell is thrown: as Error or FollowerInterrupted on the lead, as Dismissed on a follower.
  std::optional<Message> receive();

  // Every rank gives its opinion, and gets what the lead decides from all of them, which it sees by rank. Messages
  // that are left over from earlier work are dropped. Throws as receive() and `decide` do.
  using Decide = std::function<std::string(std::span<const std::string> opinions)>;
  std::string consult(std::string opinion, const Decide& decide);

  // The last call on every rank. Returns when no message is on its way here any more. A follower's `cause` is the
  // Error that the lead gets if it still needs that follower; an empty one stands for a signal.
  void leave(std::string cause);

 private:
  Message await(Topic topic);

  Transport& transport_;
  std::vector<bool> gone_;  // By rank: whether its farewell has come.
};

}  // namespace crowdcheck::checker
