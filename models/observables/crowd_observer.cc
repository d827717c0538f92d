// Compiles the table of observables for each instruction set, and evaluates terms through it.
#include "models/observables/crowd_observer.h"

#include <numeric>

#include "models/observables/observer_context.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/observables/crowd_observer.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "models/observables/table-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

inline constexpr std::array kObservableRows = AllDefinitions::rows();
inline constexpr std::array kObservableKernels = AllDefinitions::kernels();

const ObservableKernels& kernels_of(const logic::Term& term) {
  return kObservableKernels[static_cast<size_t>(term.id)];
}

// Lists everyone present who has one of the roles, which are in ascending order.
void list_members_with_roles(const CrowdState& crowd, const std::vector<int>& roles, logic::SetMembers& out) {
  out.ids.clear();
  out.lanes.clear();
  auto slot = crowd.active.begin();
  for (const int role : roles) {
    slot = std::lower_bound(slot, crowd.active.end(), crowd.first_slots[static_cast<size_t>(role)]);
    for (; slot != crowd.active.end() && *slot < crowd.first_slots[static_cast<size_t>(role) + 1]; ++slot) {
      out.ids.push_back(*slot);
      out.lanes.push_back(crowd[*slot].present);
    }
  }
}

void list_members(const ObservableCall& call, logic::SetMembers& out) {
  if (call.term.kind == logic::Term::Kind::kCall) return kernels_of(call.term).members(call, out);
  const CrowdState& crowd = call.crowd();
  const CrowdVocabulary::Referent& set = call.view().vocabulary->referent(call.term.id);
  if (set.kind == ObservableCall::ReferentKind::kRoles) return list_members_with_roles(crowd, set.indices, out);
  if (set.kind != ObservableCall::ReferentKind::kZone)
    return list_members_where(crowd, crowd.active, out, [](int) { return kAllLanes; });
  const Shape& zone = call.view().zones[static_cast<size_t>(set.indices[0])].shape;
  list_members_where(crowd, crowd.active, out,
                     [&](int slot) HWY_ATTR { return lanes_of(contains(zone, load(crowd[slot].at))); });
}

MovingPoint locate(const ObservableCall& call) {
  if (call.term.kind == logic::Term::Kind::kCall && kernels_of(call.term).point != nullptr)
    return kernels_of(call.term).point(call);
  if (call.context.names(call.term, ObservableCall::ReferentKind::kObject)) {
    const auto object = static_cast<size_t>(call.context.index_of(call.term));
    const sensing::ObjectSensor& objects = *call.context.sensors.objects;
    return {broadcast(objects.position(object)), {0.0F, 0.0F}, objects.present(object)};
  }
  list_members(call, call.context.listed_members);
  return centroid(call.crowd(), call.context.listed_members);
}

class SimdObserver final : public CrowdObserver {
 public:
  explicit SimdObserver(const CrowdView& view) : context_(view) {}

  void numbers(const logic::Term& term, const logic::TermScope& scope, std::span<Numbers> out) override {
    kernels_of(term).numbers(context_, term, scope, out);
  }

  void truths(const logic::Term& term, const logic::TermScope& scope, std::span<LaneMask> out) override {
    kernels_of(term).truths(context_, term, scope, out);
  }

  void members(const logic::Term& set, const logic::TermScope& scope, logic::SetMembers& out) override {
    list_members({context_, set, scope, 0}, out);
  }

  void candidates(const logic::Term& set, std::vector<int>& out) override {
    const CrowdState& crowd = *context_.view.crowd;
    out.clear();
    if (context_.names(set, ObservableCall::ReferentKind::kRoles)) {
      for (const int role : context_.view.vocabulary->referent(set.id).indices) {
        const int end = crowd.first_slots[static_cast<size_t>(role) + 1];
        for (int slot = crowd.first_slots[static_cast<size_t>(role)]; slot < end; ++slot) out.push_back(slot);
      }
    } else {
      out.resize(crowd.bodies.size());
      std::iota(out.begin(), out.end(), 0);
    }
  }

  Floats pressure(int slot) override { return PressureObservable::newtons_on(context_, slot); }

  void update_sensors(double time, LaneMask lanes) override {
    sensing::InstalledSensors* const installed = context_.view.vocabulary->installed_sensors();
    if (time == 0 && installed != nullptr) installed->add_sensors_to(context_.sensors);
    context_.sensors.update(*context_.view.crowd, time, lanes);
  }

  void set_crowd(const CrowdState& crowd) override { context_.view.crowd = &crowd; }

 private:
  ObserverContext context_;
};

CrowdObserver* new_observer(const CrowdView& view) { return new SimdObserver(view); }

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(new_observer);

std::unique_ptr<CrowdObserver> make_observer(const CrowdView& view) {
  return std::unique_ptr<CrowdObserver>(HWY_DYNAMIC_DISPATCH(new_observer)(view));
}

// The rows are the same for every instruction set, so those of the one that every CPU has will do.
std::span<const Observable> observable_table() { return HWY_STATIC_DISPATCH(kObservableRows); }

}  // namespace crowdcheck
#endif
