// What one observer gives the observables that it evaluates: the crowd and its surroundings, the sensors, and storage
// that is reused from one evaluation to the next.
#pragma once

#include <span>
#include <vector>

#include "models/observables/crowd_observer.h"
#include "models/observables/grid_search.h"
#include "models/observables/observable.h"
#include "models/observables/observable_cache.h"
#include "models/sensing/installed_sensors.h"

namespace crowdcheck {

struct ObserverContext {
  explicit ObserverContext(const CrowdView& crowd_view) : view(crowd_view) {
    for (const Zone& zone : view.zones) zone_areas.push_back(area(zone.shape));
  }

  // Whether the crowd is large enough to have been sorted into cell grids. Only then may grid_search() be called.
  [[nodiscard]] bool has_cell_grids() const { return view.neighbours != nullptr && view.neighbours->uses_cell_grids; }
  [[nodiscard]] GridSearch grid_search() const { return {*view.crowd, *view.neighbours}; }

  // Whether a term is the name of an entity of this kind.
  [[nodiscard]] bool names(const logic::Term& term, CrowdVocabulary::Referent::Kind kind) const {
    return term.kind == logic::Term::Kind::kEntity && view.vocabulary->referent(term.id).kind == kind;
  }

  // The slot of a named person, or the index of a named zone or object.
  [[nodiscard]] int index_of(const logic::Term& entity) const {
    return view.vocabulary->referent(entity.id).indices[0];
  }

  CrowdView view;
  std::span<const Observable> observables = observable_table();
  std::vector<double> zone_areas;  // In square metres.
  sensing::BatchSensors sensors;
  ObservableCache cache;
  logic::SetMembers listed_members;  // The set that was listed last.

  // The last large set that was searched in the cell grids: its term, the CrowdState::revision of the state, and for
  // each slot the lanes in which that person is a member.
  logic::Term searched_set;
  uint64_t searched_revision = 0;
  std::vector<LaneMask> searched_membership;
};

}  // namespace crowdcheck
