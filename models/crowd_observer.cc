#include "models/crowd_observer.h"

#include <limits>
#include <numeric>
#include <stdexcept>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/crowd_observer.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "models/measures-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

using logic::Members;
using logic::Scope;
using logic::Term;
using Meaning = CrowdVocabulary::Meaning;

class Observer final : public CrowdObserver {
 public:
  explicit Observer(const CrowdView& view) : view_(view) {
    for (const Zone& zone : view.zones) areas_.push_back(area(zone.shape));
  }

  void numbers(const Term& term, const Scope& scope, std::span<Numbers> out) override {
    const auto observable = static_cast<Observable>(term.id);
    const bool to_anyone =
        observable == Observable::kNearest || (observable == Observable::kGap && crowd().common_radius > 0);
    if (to_anyone && term.arguments.size() == 1 && view_.neighbours != nullptr) {
      // The commonest question of all, so it skips the general route.
      const float radii = observable == Observable::kGap ? 2 * crowd().common_radius : 0;
      for (size_t row = 0; row < out.size(); ++row) {
        const int slot = person(term.arguments[0], {scope, row});
        store(where(crowd()[slot].present, nearest_of_all(view_, slot) - radii), out[row]);
      }
      return;
    }
    for (size_t row = 0; row < out.size(); ++row) store(number(term, {scope, row}), out[row]);
    // These come back to double precision before they become large or are divided.
    const double shift = observable == Observable::kX   ? view_.origin.x
                         : observable == Observable::kY ? view_.origin.y
                                                        : 0;
    const double divisor = observable == Observable::kZoneDensity ? areas_[zone_index(term.arguments[0])] : 1;
    for (size_t row = 0; row < out.size() && (shift != 0 || divisor != 1); ++row) {
      for (double& value : out[row]) value = value / divisor + shift;
    }
  }

  void truths(const Term& term, const Scope& scope, std::span<LaneMask> out) override {
    const auto observable = static_cast<Observable>(term.id);
    for (size_t row = 0; row < out.size(); ++row) {
      if (observable == Observable::kInside) {
        const Spot who = spot(term.arguments[0], {scope, row});
        out[row] = who.defined & lanes_of(contains(*zone(term.arguments[1]), who.at));
      } else {
        const Body& body = crowd()[person(term.arguments[0], {scope, row})];
        out[row] = observable == Observable::kPresent ? body.present : body.arrived;
      }
    }
  }

  void members(const Term& set, const Scope& scope, Members& out) override { list(set, {scope, 0}, out); }

  void candidates(const Term& set, std::vector<int>& out) override {
    out.clear();
    if (set.kind == Term::Kind::kEntity && meaning(set).kind == Meaning::Kind::kRoles) {
      for (const int role : meaning(set).indices) {
        for (int slot = first_slot(role); slot < first_slot(role + 1); ++slot) out.push_back(slot);
      }
    } else {
      out.resize(crowd().bodies.size());
      std::iota(out.begin(), out.end(), 0);
    }
  }

  Floats pressure(int slot) override {
    if (view_.pressures != nullptr) return (*view_.pressures)[static_cast<size_t>(slot)];
    Floats newtons;
    store(static_cast<float>(view_.stiffness) * total_overlap(crowd(), *view_.walls, slot), newtons);
    return newtons;
  }

  void look_at(const CrowdState& crowd) override { view_.crowd = &crowd; }

 private:
  struct Row {
    const Scope& scope;
    size_t index;
  };

  static HWY_INLINE Wide where(LaneMask defined, const Wide& value) {
    return choose(widen(defined), value, std::numeric_limits<float>::quiet_NaN());
  }

  [[nodiscard]] const CrowdState& crowd() const { return *view_.crowd; }
  [[nodiscard]] const Meaning& meaning(const Term& entity) const { return view_.vocabulary->meaning(entity.id); }
  [[nodiscard]] int first_slot(int role) const { return crowd().first_slots[static_cast<size_t>(role)]; }
  [[nodiscard]] size_t zone_index(const Term& term) const { return static_cast<size_t>(meaning(term).indices[0]); }

  [[nodiscard]] const Shape* zone(const Term& term) const {
    const bool is_zone = term.kind == Term::Kind::kEntity && meaning(term).kind == Meaning::Kind::kZone;
    return is_zone ? &view_.zones[zone_index(term)].shape : nullptr;
  }

  [[nodiscard]] HWY_INLINE int person(const Term& term, Row row) const {
    return term.kind == Term::Kind::kVariable ? row.scope.member(term.id, row.index) : meaning(term).indices[0];
  }

  static HWY_INLINE Wide operand(const Term& term, Row row, double less = 0) {
    const Numbers& given = row.scope.operand(term.id, row.index);
    Floats values;
    // Held within the range of a float, with room to be squared; NaN passes through.
    for (size_t lane = 0; lane < kLanes; ++lane)
      values[lane] = static_cast<float>(std::clamp(given[lane] - less, -1e18, 1e18));
    return values;
  }

  void list(const Term& set, Row row, Members& out) const {
    const bool by_roles = set.kind == Term::Kind::kEntity && meaning(set).kind == Meaning::Kind::kRoles;
    if (by_roles) return list_roles(meaning(set).indices, out);
    const Shape* const shape = zone(set);
    const int own = set.kind == Term::Kind::kCall ? person(set.arguments[0], row) : -1;
    const auto relation = static_cast<Observable>(set.id);
    out.who.resize(crowd().active.size());
    out.lanes.resize(crowd().active.size());
    size_t count = 0;
    for (const int slot : crowd().active) {
      LaneMask lanes = crowd()[slot].present;
      if (shape != nullptr) lanes &= lanes_of(contains(*shape, load(crowd()[slot].at)));
      if (own >= 0) {
        const LaneMask together = lanes_of(same(crowd()[own].group, crowd()[slot].group));
        lanes &= relation == Observable::kStrangers ? ~together : together;
        if (slot == own && relation == Observable::kCompanions) lanes = 0;
      }
      out.who[count] = slot;
      out.lanes[count] = lanes;
      count += static_cast<size_t>(lanes != 0);
    }
    out.who.resize(count);
    out.lanes.resize(count);
  }

  void list_roles(const std::vector<int>& roles, Members& out) const {
    out.who.clear();
    out.lanes.clear();
    auto slot = crowd().active.begin();
    for (const int role : roles) {
      slot = std::lower_bound(slot, crowd().active.end(), first_slot(role));
      for (; slot != crowd().active.end() && *slot < first_slot(role + 1); ++slot) {
        out.who.push_back(*slot);
        out.lanes.push_back(crowd()[*slot].present);
      }
    }
  }

  const Members& listed(const Term& set, Row row) {
    list(set, row, members_);
    return members_;
  }

  // The set that nearest, gap and ttc look among: the second argument, or everyone.
  const Members& others(const Term& call, Row row) {
    return listed(call.arguments.size() > 1 ? call.arguments[1] : everyone_, row);
  }

  HWY_INLINE Spot spot(const Term& term, Row row) {
    if (term.kind == Term::Kind::kCall && static_cast<Observable>(term.id) == Observable::kPoint) {
      const Wide2 at = {operand(term.arguments[0], row, view_.origin.x),
                        operand(term.arguments[1], row, view_.origin.y)};
      return {at, {0.0F, 0.0F}, lanes_of(dot(at, at) >= 0.0F)};
    }
    const bool is_person = term.kind == Term::Kind::kVariable ||
                           (term.kind == Term::Kind::kEntity && meaning(term).kind == Meaning::Kind::kPerson);
    return is_person ? spot_of(crowd()[person(term, row)]) : centroid(crowd(), listed(term, row));
  }

  HWY_INLINE Wide dist(const Term& a, const Term& b, Row row) {
    const Shape* const zone_a = zone(a);
    const Shape* const zone_b = zone(b);
    if (zone_a != nullptr && zone_b != nullptr) return static_cast<float>(distance(*zone_a, *zone_b));
    const Spot from = spot(zone_a != nullptr ? b : a, row);
    if (const Shape* to = zone_a != nullptr ? zone_a : zone_b) return where(from.defined, distance_to(*to, from.at));
    const Spot to = spot(b, row);
    return where(from.defined & to.defined, norm(from.at - to.at));
  }

  HWY_INLINE Wide number(const Term& term, Row row) {
    using enum Observable;
    const auto observable = static_cast<Observable>(term.id);
    const Term& first = term.arguments[0];
    switch (observable) {
      case kX:
      case kY:
      case kVx:
      case kVy:
      case kSpeed: {
        const Spot who = spot(first, row);
        const Wide2 vector = observable == kX || observable == kY ? who.at : who.velocity;
        const Wide component = observable == kX || observable == kVx ? vector.x : vector.y;
        return where(who.defined, observable == kSpeed ? norm(vector) : component);
      }
      case kDist:
        return dist(first, term.arguments[1], row);
      case kSize:
      case kZoneDensity:
        return head_count(listed(first, row));
      case kSpread:
        return spread(crowd(), listed(first, row));
      default:
        const int slot = person(first, row);
        return where(crowd()[slot].present, number_of_person(term, slot, row));
    }
  }

  HWY_INLINE Wide number_of_person(const Term& term, int slot, Row row) {
    switch (static_cast<Observable>(term.id)) {
      case Observable::kNearest:
        return sqrt(least_over<squared_distance>(crowd(), slot, others(term, row)));
      case Observable::kGap:
        return least_over<gap_between>(crowd(), slot, others(term, row));
      case Observable::kTtc:
        return least_over<time_to_contact>(crowd(), slot, others(term, row));
      case Observable::kWallGap:
        return wall_gap(*view_.walls, crowd()[slot]);
      case Observable::kPressure:
        return pressure(slot);
      case Observable::kDensity: {
        const Wide radius = term.arguments.size() > 1 ? operand(term.arguments[1], row) : 1.0F;
        return where(lanes_of(radius > 0.0F), density_round(crowd(), slot, radius));
      }
      default:
        throw std::logic_error("this observable is not a number");
    }
  }

  CrowdView view_;
  std::vector<double> areas_;  // Of the zones.
  Term everyone_ = {Term::Kind::kEntity, CrowdVocabulary::kEveryone, {}};
  Members members_;
};

CrowdObserver* new_observer(const CrowdView& view) { return new Observer(view); }

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(new_observer);

std::unique_ptr<CrowdObserver> make_observer(const CrowdView& view) {
  return std::unique_ptr<CrowdObserver>(HWY_DYNAMIC_DISPATCH(new_observer)(view));
}

}  // namespace crowdcheck
#endif
