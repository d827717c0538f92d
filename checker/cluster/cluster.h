// Communication between the ranks that run one command. Rank 0 is the lead, and the others, its followers, talk only to
// it.
//
// There is no MPI collective call that a rank could miss. However its command ends, a rank sends an exit message, and a
// rank that waits for any other message receives that too. So an error on one rank cannot leave another waiting.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "checker/cluster/transport.h"

namespace crowdcheck::checker {

// Thrown on a follower whose lead has exited. The lead has reported why.
struct LeadExited {};

// Thrown on the lead if a signal has ended a follower between two checks.
struct FollowerInterrupted {};

// The exponential back-off between polls for a message. MPI's own waiting would keep a core busy.
class PollBackoff {
 public:
  // The delay is 0 after a poll that found something, and doubles from 0.1 ms to 2 ms with each poll that did not.
  void record_poll(bool found) { seconds_ = found ? 0 : std::clamp(2 * seconds_, 100e-6, 2e-3); }
  [[nodiscard]] double seconds() const { return seconds_; }

  // Call this after a poll that found nothing.
  void sleep();

 private:
  double seconds_ = 0;
};

// Only one thread may use it.
class Cluster {
 public:
  explicit Cluster(Transport& transport) : transport_(transport), has_exited_(static_cast<size_t>(transport.size())) {}

  [[nodiscard]] bool is_lead() const { return transport_.rank() == 0; }
  [[nodiscard]] int size() const { return transport_.size(); }

  void send(int rank, MessageTag tag, std::string bytes);
  void send_to_followers(MessageTag tag, std::string bytes);

  // Returns the next message without waiting. An exit message is thrown instead: as Error or FollowerInterrupted on the
  // lead, and as LeadExited on a follower.
  std::optional<Message> receive();

  // Every rank sends a contribution to the lead, which passes them to `reduce` in the order of the ranks. Every rank
  // then gets its result. Messages that are left over from earlier work are dropped. Throws as receive() and `reduce`
  // do.
  using Reducer = std::function<std::string(std::span<const std::string> contributions)>;
  std::string gather_and_broadcast(std::string contribution, const Reducer& reduce);

  // This must be the last call on every rank. It returns when no more messages are on their way here. A follower's
  // `cause` is the message of the Error that the lead gets if it still needs that follower. An empty one stands for a
  // signal.
  void shut_down(std::string cause);

 private:
  Message await(MessageTag tag);

  Transport& transport_;
  std::vector<bool> has_exited_;  // For each rank, whether its exit message has come.
};

}  // namespace crowdcheck::checker
