#include "cli/mpi/mpi_transport.h"

#include <climits>
#include <utility>

#include "base/error.h"
#include "checker/cluster/cluster.h"

namespace crowdcheck::cli {

MpiTransport::MpiTransport() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

MpiTransport::~MpiTransport() {
  for (checker::PollBackoff backoff; !outgoing_.empty(); backoff.sleep()) drop_completed_sends();
  MPI_Finalize();
}

void MpiTransport::send(int rank, checker::MessageTag topic, std::shared_ptr<const std::string> bytes) {
  if (bytes->size() > INT_MAX)
    throw Error("the evidence is over 2 GiB, and more than MPI can send; ask for fewer runs");
  auto& [buffer, request] = outgoing_.emplace_back();
  buffer = std::move(bytes);
  MPI_Isend(buffer->data(), static_cast<int>(buffer->size()), MPI_BYTE, rank, static_cast<int>(topic), MPI_COMM_WORLD,
            &request);
}

std::optional<checker::Message> MpiTransport::receive() {
  if (incoming_.empty() || !incoming_.front().is_complete()) {
    drop_completed_sends();
    start_pending_receives();
    if (incoming_.empty() || !incoming_.front().is_complete()) return std::nullopt;
  }
  checker::Message message = std::move(incoming_.front().buffer);
  incoming_.pop_front();
  return message;
}

void MpiTransport::drop_completed_sends() {
  while (!outgoing_.empty() && outgoing_.front().is_complete()) outgoing_.pop_front();
}

// A long message needs its sender's help to arrive. A blocking receive would spin for as long as the sender sleeps.
void MpiTransport::start_pending_receives() {
  // A probe that finds nothing makes MPI look for more, which only the next probe shows.
  for (int misses = 0; misses < 2;) {
    int found = 0;
    MPI_Message handle = MPI_MESSAGE_NULL;
    MPI_Status status;
    MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &handle, &status);
    if (found == 0) {
      ++misses;
      continue;
    }
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    auto& [message, request] = incoming_.emplace_back();
    message = {status.MPI_SOURCE, static_cast<checker::MessageTag>(status.MPI_TAG),
               std::string(static_cast<size_t>(count), '\0')};
    MPI_Imrecv(message.bytes.data(), count, MPI_BYTE, &handle, &request);
  }
}

}  // namespace crowdcheck::cli
