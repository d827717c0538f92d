// Carries the checker's messages between the ranks of MPI_COMM_WORLD.
#pragma once

#include <mpi.h>

#include <deque>

#include "checker/cluster/transport.h"

namespace crowdcheck::cli {

// MPI is initialised for as long as this object lives. An error within MPI ends the whole job, with MPI's own message.
class MpiTransport final : public checker::Transport {
 public:
  MpiTransport();
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override;  // Waits until every send has completed.

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  void send(int rank, checker::MessageTag topic, std::shared_ptr<const std::string> bytes) override;
  std::optional<checker::Message> receive() override;

 private:
  // Transfers are kept in deques, because MPI needs a buffer to stay at its address.
  template <typename Buffer>
  struct Transfer {
    Buffer buffer;
    MPI_Request request = MPI_REQUEST_NULL;

    bool is_complete() {
      int over = 0;
      MPI_Test(&request, &over, MPI_STATUS_IGNORE);
      return over != 0;
    }
  };

  void drop_completed_sends();
  void start_pending_receives();

  int rank_ = 0;
  int size_ = 1;
  std::deque<Transfer<std::shared_ptr<const std::string>>> outgoing_;
  std::deque<Transfer<checker::Message>> incoming_;
};

}  // namespace crowdcheck::cli
