#include "checker/cluster/follower.h"

#include "checker/cluster/wire.h"
#include "checker/crew.h"

namespace crowdcheck::checker {
namespace {

void lower_demand(const std::vector<uint64_t>& ends, Demand& demand) {
  require_intact_message(ends.size() == demand.properties());
  for (size_t p = 0; p < ends.size(); ++p) demand.set_end(p, ends[p]);
}

}  // namespace

Ending follow(Work& work, int threads, Cluster& cluster) {
  Crew crew(work, threads);
  Patience patience;
  for (bool halted = false, busy = true;;) {
    patience.note(busy);
    const std::vector<Product> products = crew.collect(patience.seconds());
    busy = !products.empty();
    // This is tested after collecting, so that no result is sent which the halt has left unfinished.
    if (!halted && work.demand.halted()) {
      halted = true;
      cluster.send(0, Topic::kHalt, pack(work.demand.interrupted()));
    }
    for (const Product& product : products) {
      if (!halted) cluster.send(0, Topic::kProduct, pack(product));
    }
    while (const std::optional<Message> message = cluster.receive()) {
      busy = true;
      if (message->topic == Topic::kEnding) return unpack<Ending>(message->bytes);
      if (message->topic == Topic::kTask) crew.start(unpack<Task>(message->bytes));
      if (message->topic == Topic::kDemand) lower_demand(unpack<std::vector<uint64_t>>(message->bytes), work.demand);
    }
  }
}

}  // namespace crowdcheck::checker
