// All that the checker needs of MPI, or of anything else that joins processes.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace crowdcheck::checker {

// The numbers never change, so that two releases understand each other well enough to part.
enum class Topic {
  kOpinion = 1,   // To the lead, in Cluster::consult().
  kDecision = 2,  // Its answer.
  kFarewell = 3,  // The last message in either direction.
  kTask = 4,
  kProduct = 5,
  kDemand = 6,  // Where each property's use for runs ends.
  kHalt = 7,    // A follower has met a signal or its time limit.
  kEnding = 8,  // The state in which a check has ended.
};

struct Message {
  int sender = 0;
  Topic topic = Topic::kOpinion;
  std::string bytes;
};

// For one thread. No member waits, and the messages of one sender arrive in the order in which they were sent.
class Transport {
 public:
  virtual ~Transport() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;

  virtual void send(int rank, Topic topic, std::shared_ptr<const std::string> bytes) = 0;
  virtual std::optional<Message> receive() = 0;
};

}  // namespace crowdcheck::checker
