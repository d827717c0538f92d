// The interface through which the checker sends messages between ranks. MPI implements it, and threads do in the tests.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace crowdcheck::checker {

// The numbers must never change, so that ranks of different releases can still find the mismatch and exit.
enum class MessageTag {
  kGather = 1,     // Sent to the lead in Cluster::gather_and_broadcast().
  kBroadcast = 2,  // The lead's answer to that.
  kExit = 3,       // The last message in either direction.
  kTask = 4,
  kTaskResult = 5,
  kDemand = 6,      // For each property, the first run that it does not need.
  kHalt = 7,        // A follower has met a signal or its time limit.
  kFinalState = 8,  // The state in which a check has ended.
};

struct Message {
  int sender = 0;
  MessageTag tag = MessageTag::kGather;
  std::string bytes;
};

// Only one thread may use it. No member function blocks, and the messages of one sender arrive in the order in which
// they were sent.
class Transport {
 public:
  virtual ~Transport() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;

  virtual void send(int rank, MessageTag tag, std::shared_ptr<const std::string> bytes) = 0;
  virtual std::optional<Message> receive() = 0;
};

}  // namespace crowdcheck::checker
