#include "simulator/neighbours.h"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/neighbours.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

void scan_pairs(const CrowdState& crowd, float reach, Neighbours& out) {
  const size_t count = crowd.active.size();
  out.at.resize(count);
  out.nearest_squared.resize(count);
  out.starts.resize(count + 1);
  out.rank.resize(crowd.bodies.size());
  for (size_t i = 0; i < count; ++i) {
    store(load(crowd[crowd.active[i]].at), out.at[i]);
    store(Wide(std::numeric_limits<float>::infinity()), out.nearest_squared[i]);
    out.rank[static_cast<size_t>(crowd.active[i])] = i;
  }
  const Wide reach_squared = reach * reach;
  const int* const slots = crowd.active.data();
  const Floats2* const at = out.at.data();
  Floats* const nearest = out.nearest_squared.data();
  size_t listed = 0;
  for (size_t i = 0; i < count; ++i) {
    out.starts[i] = listed;
    if (out.later.size() < listed + count) out.later.resize(2 * (listed + count));
    int* const later = out.later.data();
    const Wide2 own = load(at[i]);
    Wide own_nearest = nearest[i];
    for (size_t j = i + 1; j < count; ++j) {
      const Wide2 offset = own - load(at[j]);
      const Wide squared = dot(offset, offset);
      own_nearest = min(own_nearest, squared);
      store(min(nearest[j], squared), nearest[j]);
      later[listed] = slots[j];  // Written always and kept sometimes: a branch here would be mispredicted.
      listed += static_cast<size_t>(lanes_of(squared < reach_squared) != 0);
    }
    store(own_nearest, nearest[i]);
  }
  out.starts[count] = listed;
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(scan_pairs);

void find_neighbours(const CrowdState& crowd, float reach, Neighbours& out) {
  HWY_DYNAMIC_DISPATCH(scan_pairs)(crowd, reach, out);
}

}  // namespace crowdcheck
#endif
