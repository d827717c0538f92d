#include "checker/cluster/cluster.h"

#include <chrono>
#include <thread>
#include <utility>

#include "base/error.h"

namespace crowdcheck::checker {

void PollBackoff::sleep() {
  record_poll(false);
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds_));
}

void Cluster::send(int rank, MessageTag tag, std::string bytes) {
  transport_.send(rank, tag, std::make_shared<const std::string>(std::move(bytes)));
}

void Cluster::send_to_followers(MessageTag tag, std::string bytes) {
  const auto shared = std::make_shared<const std::string>(std::move(bytes));
  for (int rank = 1; rank < size(); ++rank) transport_.send(rank, tag, shared);
}

std::optional<Message> Cluster::receive() {
  std::optional<Message> message = transport_.receive();
  if (!message || message->tag != MessageTag::kExit) return message;
  has_exited_[static_cast<size_t>(message->sender)] = true;
  if (!is_lead()) throw LeadExited();
  if (message->bytes.empty()) throw FollowerInterrupted();
  throw Error(message->bytes);
}

Message Cluster::await(MessageTag tag) {
  for (PollBackoff backoff;; backoff.sleep()) {
    while (std::optional<Message> message = receive()) {
      if (message->tag == tag) return std::move(*message);
    }
  }
}

std::string Cluster::gather_and_broadcast(std::string contribution, const Reducer& reduce) {
  if (!is_lead()) {
    send(0, MessageTag::kGather, std::move(contribution));
    return await(MessageTag::kBroadcast).bytes;
  }
  std::vector<std::string> contributions(static_cast<size_t>(size()));
  contributions[0] = std::move(contribution);
  for (int missing = size() - 1; missing > 0; --missing) {
    Message message = await(MessageTag::kGather);
    contributions[static_cast<size_t>(message.sender)] = std::move(message.bytes);
  }
  std::string reduced = reduce(contributions);
  send_to_followers(MessageTag::kBroadcast, reduced);
  return reduced;
}

void Cluster::shut_down(std::string cause) {
  if (is_lead()) {
    send_to_followers(MessageTag::kExit, "");
  } else {
    send(0, MessageTag::kExit, std::move(cause));
  }
  const auto peers_have_exited = [&] {
    return is_lead() ? std::ranges::count(has_exited_, true) == size() - 1 : has_exited_[0];
  };
  for (PollBackoff backoff; !peers_have_exited(); backoff.sleep()) {
    while (const std::optional<Message> message = transport_.receive()) {
      if (message->tag == MessageTag::kExit) has_exited_[static_cast<size_t>(message->sender)] = true;
    }
  }
}

}  // namespace crowdcheck::checker
