#include "models/crowd_observer.h"

#include <limits>
#include <numeric>
#include <stdexcept>

#include "models/measure_memo.h"
#include "models/sensing/instruments.h"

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
    MeasureMemo::Table* const table = crowd().stamp != 0 && is_costly(observable) ? memo_.table_for(term) : nullptr;
    for (size_t row = 0; row < out.size(); ++row) store(remembered(table, term, {scope, row}), out[row]);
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
      } else if (is_object(term.arguments[0])) {
        out[row] = spot(term.arguments[0], {scope, row}).defined;
      } else {
        out[row] = truth_of_person(term, person(term.arguments[0], {scope, row}), {scope, row});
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
    const Walls& walls = *view_.walls;
    const Wide others =
        gridded() ? grids().overlap_with_others(slot, walls) : overlap_with_others(crowd(), walls, slot);
    store(static_cast<float>(view_.stiffness) * (overlap_with_walls(walls, crowd()[slot]) + others), newtons);
    return newtons;
  }

  void watch(double time, LaneMask lanes) override {
    if (sensing::Instruments* instruments = view_.vocabulary->instruments(); time == 0 && instruments != nullptr) {
      instruments->supply(sensors_);
    }
    sensors_.watch(crowd(), time, lanes);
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
  [[nodiscard]] bool gridded() const { return view_.neighbours != nullptr && view_.neighbours->gridded; }
  [[nodiscard]] GridMeasures grids() const { return {crowd(), *view_.neighbours}; }
  [[nodiscard]] const Meaning& meaning(const Term& entity) const { return view_.vocabulary->meaning(entity.id); }
  [[nodiscard]] int first_slot(int role) const { return crowd().first_slots[static_cast<size_t>(role)]; }
  [[nodiscard]] size_t zone_index(const Term& term) const { return static_cast<size_t>(meaning(term).indices[0]); }

  [[nodiscard]] const Shape* zone(const Term& term) const {
    const bool is_zone = term.kind == Term::Kind::kEntity && meaning(term).kind == Meaning::Kind::kZone;
    return is_zone ? &view_.zones[zone_index(term)].shape : nullptr;
  }

  [[nodiscard]] bool is_object(const Term& term) const {
    return term.kind == Term::Kind::kEntity && meaning(term).kind == Meaning::Kind::kObject;
  }

  LaneMask truth_of_person(const Term& term, int slot, Row row) {
    const auto observable = static_cast<Observable>(term.id);
    if (observable == Observable::kPresent) return crowd()[slot].present;
    if (observable == Observable::kArrived) return crowd()[slot].arrived;
    if (observable == Observable::kSeen) return crowd()[slot].present & sensors_.cameras->seen(slot);
    const Members& members = listed(term.arguments[1], row);
    const auto found = std::ranges::lower_bound(members.who, slot);
    return found != members.who.end() && *found == slot
               ? members.lanes[static_cast<size_t>(found - members.who.begin())]
               : 0;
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
    std::span<const int> slots = crowd().active;
    if (own >= 0 && relation != Observable::kStrangers) {
      slots = {std::ranges::lower_bound(slots, own - crowd()[own].companions_below),
               std::ranges::upper_bound(slots, own + crowd()[own].companions_above)};
    }
    out.who.resize(slots.size());
    out.lanes.resize(slots.size());
    size_t count = 0;
    for (const int slot : slots) {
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

  static bool is_costly(Observable observable) {
    using enum Observable;
    return observable == kNearest || observable == kGap || observable == kTtc || observable == kWallGap ||
           observable == kDensity || observable == kZoneDensity || observable == kPressure || observable == kSpread;
  }

  HWY_INLINE Wide remembered(MeasureMemo::Table* table, const Term& term, Row row) {
    MeasureMemo::Value* value = nullptr;
    if (table != nullptr) {
      const auto index = static_cast<size_t>(table->variable < 0 ? 0 : row.scope.member(table->variable, row.index));
      if (table->values.size() <= index) table->values.resize(index + 1);
      value = &table->values[index];
      if (value->stamp == crowd().stamp) return value->lanes;
      value->stamp = crowd().stamp;
    }
    const Wide result = number(term, row);
    if (value != nullptr) store(result, value->lanes);
    return result;
  }

  // nearest, gap or ttc between a person and a set.
  HWY_INLINE Wide least_among(Observable observable, int slot, const Term& set, Row row) {
    const bool strangers = set.kind == Term::Kind::kCall && static_cast<Observable>(set.id) == Observable::kStrangers &&
                           person(set.arguments[0], row) == slot;
    const bool unlisted = strangers || (set.kind == Term::Kind::kEntity && set.id == CrowdVocabulary::kEveryone);
    if (gridded() && (unlisted || mark_if_large(set, row))) {
      const Among among = {unlisted ? std::span<const LaneMask>() : marks_, strangers};
      if (observable == Observable::kNearest) return grids().nearest(slot, among);
      return observable == Observable::kGap ? grids().gap(slot, among) : grids().time_to_contact(slot, among);
    }
    const Members* const members = unlisted ? nullptr : &listed(set, row);
    if (observable == Observable::kTtc) return least<time_to_contact>(slot, members, strangers);
    if (observable == Observable::kGap && crowd().common_radius == 0)
      return least<gap_between>(slot, members, strangers);
    return sqrt(least<squared_distance>(slot, members, strangers)) -
           (observable == Observable::kGap ? 2 * crowd().common_radius : 0);
  }

  template <Wide (*kBetween)(const Body&, const Body&)>
  [[nodiscard]] HWY_INLINE Wide least(int slot, const Members* members, bool strangers) const {
    return members != nullptr ? least_over<kBetween>(crowd(), slot, *members)
                              : least_over_all<kBetween>(crowd(), slot, strangers);
  }

  // Whether a named set is so large that searching the grids for its members is quicker than going through them.
  bool mark_if_large(const Term& set, Row row) {
    if (set.kind != Term::Kind::kEntity) return false;
    if (crowd().stamp != 0 && marked_stamp_ == crowd().stamp && marked_set_ == set) return true;
    const Members& members = listed(set, row);
    if (members.who.size() < kGridCrowd) return false;
    marked_set_ = set;
    marked_stamp_ = crowd().stamp;
    marks_.assign(crowd().bodies.size(), 0);
    for (size_t k = 0; k < members.who.size(); ++k) marks_[static_cast<size_t>(members.who[k])] = members.lanes[k];
    return true;
  }

  HWY_INLINE Spot spot(const Term& term, Row row) {
    if (term.kind == Term::Kind::kCall && static_cast<Observable>(term.id) == Observable::kPoint) {
      const Wide2 at = {operand(term.arguments[0], row, view_.origin.x),
                        operand(term.arguments[1], row, view_.origin.y)};
      return {at, {0.0F, 0.0F}, lanes_of(dot(at, at) >= 0.0F)};
    }
    if (is_object(term)) {
      const auto object = static_cast<size_t>(meaning(term).indices[0]);
      const Vec2 at = sensors_.objects->place(object);
      return {{static_cast<float>(at.x), static_cast<float>(at.y)}, {0.0F, 0.0F}, sensors_.objects->present(object)};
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
    if (observable == kCoverage) return sensors_.cameras->coverage();
    if (observable == kPeopleCoverage) return sensors_.cameras->people_coverage();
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
      case Observable::kGap:
      case Observable::kTtc:
        return least_among(static_cast<Observable>(term.id), slot,
                           term.arguments.size() > 1 ? term.arguments[1] : everyone_, row);
      case Observable::kWallGap:
        return wall_gap(*view_.walls, crowd()[slot]);
      case Observable::kPressure:
        return pressure(slot);
      case Observable::kAnomaly:
        return sensors_.detector->anomaly(slot);
      case Observable::kDensity: {
        const Wide radius = term.arguments.size() > 1 ? operand(term.arguments[1], row) : 1.0F;
        Floats radii;
        store(radius, radii);
        const Wide count = gridded() ? grids().count_within(slot, radii) : count_within(crowd(), slot, radius);
        return where(lanes_of(radius > 0.0F), count / (kPi * radius * radius));
      }
      default:
        throw std::logic_error("this observable is not a number");
    }
  }

  CrowdView view_;
  std::vector<double> areas_;  // Of the zones.
  Term everyone_ = {Term::Kind::kEntity, CrowdVocabulary::kEveryone, {}};
  Members members_;
  MeasureMemo memo_;
  sensing::Sensors sensors_;

  // The last set that was searched among in a large crowd, by slot.
  Term marked_set_;
  uint64_t marked_stamp_ = 0;
  std::vector<LaneMask> marks_;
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
