#include "checker/cluster/cluster.h"

#include <chrono>
#include <thread>
#include <utility>

#include "base/error.h"

namespace crowdcheck::checker {

void Patience::sleep() {
  note(false);
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds_));
}

void Cluster::send(int rank, Topic topic, std::string bytes) {
  transport_.send(rank, topic, std::make_shared<const std::string>(std::move(bytes)));
}

void Cluster::send_to_followers(Topic topic, std::string bytes) {
  const auto shared = std::make_shared<const std::string>(std::move(bytes));
  for (int rank = 1; rank < size(); ++rank) transport_.send(rank, topic, shared);
}

std::optional<Message> Cluster::receive() {
  std::optional<Message> message = transport_.receive();
  if (!message || message->topic != Topic::kFarewell) return message;
  gone_[static_cast<size_t>(message->sender)] = true;
  if (!is_lead()) throw Dismissed();
  if (message->bytes.empty()) throw FollowerInterrupted();
  throw Error(message->bytes);
}

Message Cluster::await(Topic topic) {
  for (Patience patience;; patience.sleep()) {
    while (std::optional<Message> message = receive()) {
      if (message->topic == topic) return std::move(*message);
    }
  }
}

std::string Cluster::consult(std::string opinion, const Decide& decide) {
  if (!is_lead()) {
    send(0, Topic::kOpinion, std::move(opinion));
    return await(Topic::kDecision).bytes;
  }
  std::vector<std::string> opinions(static_cast<size_t>(size()));
  opinions[0] = std::move(opinion);
  for (int missing = size() - 1; missing > 0; --missing) {
    Message message = await(Topic::kOpinion);
    opinions[static_cast<size_t>(message.sender)] = std::move(message.bytes);
  }
  std::string decision = decide(opinions);
  send_to_followers(Topic::kDecision, decision);
  return decision;
}

void Cluster::leave(std::string cause) {
  if (is_lead()) {
    send_to_followers(Topic::kFarewell, "");
  } else {
    send(0, Topic::kFarewell, std::move(cause));
  }
  const auto is_alone = [&] { return is_lead() ? std::ranges::count(gone_, true) == size() - 1 : gone_[0]; };
  for (Patience patience; !is_alone(); patience.sleep()) {
    while (const std::optional<Message> message = transport_.receive()) {
      if (message->topic == Topic::kFarewell) gone_[static_cast<size_t>(message->sender)] = true;
    }
  }
}

}  // namespace crowdcheck::checker
