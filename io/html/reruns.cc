#include "io/html/reruns.h"

#include <algorithm>

#include "base/clock.h"
#include "logic/gauge.h"
#include "models/prediction/parallel.h"

namespace crowdcheck::io {
namespace {

constexpr double kSecondsAfterSettling = 10;
constexpr int64_t kMostStatesAfterSettling = 2000;
constexpr size_t kMostPlacesInRun = 8;

// Advances a batch of runs one state at a time. Branches are supported only for a batch of one run.
class Projector {
 public:
  Projector(const Rerun& rerun, Lineage first, LaneMask lanes, int64_t last_state)
      : rerun_(rerun), run_(std::move(first)), lanes_(lanes), batch_(rerun.model.make_crowd_batch()) {
    batch_->start(rerun.seed, run_.run, lanes, last_state);
  }

  void advance() {
    if (rerun_.interrupt) throw Error("the work was interrupted");
    const auto branch = std::ranges::find(run_.branches, state_++, &Branch::state);
    if (branch != run_.branches.end()) batch_->branch(0, rerun_.seed, branch->run);
    batch_->advance(lanes_);
  }

  [[nodiscard]] int64_t number() const { return state_; }
  [[nodiscard]] double time() const { return time_of_state(state_, rerun_.model.step()); }
  [[nodiscard]] logic::State& state() const { return batch_->state(); }
  [[nodiscard]] const CrowdState& crowd() const { return batch_->crowd(); }
  [[nodiscard]] Stage stage(size_t lane) const {
    return {rerun_.model.vocabulary(), state(), lane, [this, lane](int slot) { return crowd()[slot].radius[lane]; }};
  }

 private:
  const Rerun& rerun_;
  Lineage run_;
  LaneMask lanes_;
  std::unique_ptr<CrowdBatch> batch_;
  int64_t state_ = 0;
};

logic::Timing timing_of(const Rerun& rerun) { return {rerun.model.step(), rerun.model.duration()}; }

// Visits each state until `decider`, which monitors a formula or a measure, has decided every lane.
template <typename Decider, typename Visit>
void run_until_decided(Projector& projector, Decider& decider, LaneMask lanes, const Visit& visit) {
  decider.start(projector.state(), lanes);
  visit();
  while (decider.undecided() != 0) {
    projector.advance();
    decider.observe(projector.state());
    visit();
  }
}

template <typename Decider>
FilmMaker::Footage hold_inquest(const Rerun& rerun, const Lineage& run, Decider decider, logic::Inquest& inquest) {
  Projector projector(rerun, run, lane_bit(0), decider.last_state());
  FilmMaker::Footage footage;
  const auto visit = [&] {
    inquest.append(projector.state(), projector.time());
    footage.sightings += projector.crowd().active.size();
  };
  run_until_decided(projector, decider, lane_bit(0), visit);
  const int64_t more = std::min(last_state_by(kSecondsAfterSettling, rerun.model.step()), kMostStatesAfterSettling);
  const int64_t last = std::min(projector.number() + more, decider.last_state());
  while (projector.number() < last) {
    projector.advance();
    visit();
  }
  footage.people = projector.crowd().bodies.size();
  footage.states = inquest.times().size();
  return footage;
}

// Every pass uses the same `last_state`, so that people have the same slots in all of them.
template <typename Decider>
FilmedRun film_with(const Rerun& rerun, const Lineage& run, const Decider& decider, size_t most_points) {
  logic::Inquest inquest(*rerun.property.formula, timing_of(rerun), lane_bit(0));
  FilmMaker::Footage footage = hold_inquest(rerun, run, decider, inquest);
  const auto states = static_cast<int64_t>(footage.states);

  Narrator narrator(inquest, measures_number(rerun.property));
  for (Projector projector(rerun, run, lane_bit(0), decider.last_state());; projector.advance()) {
    narrator.observe(projector.stage(0));
    if (projector.number() + 1 == states) break;
  }
  if (const std::optional<size_t> state = narrator.key_state()) footage.key_states = {*state};
  footage.key_people = narrator.key_people();

  // A replay gives people's names and a batch gives their slots. Both list people in the same order, so they are run
  // side by side.
  struct Filmed {};
  FilmMaker maker(std::move(footage), most_points);
  std::map<int, std::string> names;
  Projector projector(rerun, run, lane_bit(0), decider.last_state());
  try {
    rerun.model.replay(rerun.seed, run, decider.last_state(), [&](double time, std::span<const PersonState> people) {
      const bool is_kept = maker.begin_state(static_cast<size_t>(projector.number()), time);
      for (size_t k = 0; k < people.size(); ++k) {
        const int slot = projector.crowd().active.at(k);
        names.try_emplace(slot, people[k].id);
        if (is_kept) maker.add(slot, people[k].id, people[k].group, people[k].radius, {people[k].x, people[k].y});
      }
      if (projector.number() + 1 == states) throw Filmed();
      projector.advance();
    });
  } catch (const Filmed&) {
  }
  const auto name_of = [&](int slot) { return names.contains(slot) ? names.at(slot) : "someone absent"; };
  return {narrator.tell(rerun.model.vocabulary(), name_of), maker.take()};
}

std::vector<Vec2> places_of(const logic::Turning& turning, const Projector& projector, size_t lane, Vec2 origin) {
  logic::Examiner examiner;
  examiner.look_at(projector.state(), projector.time(), lane);
  std::vector<logic::Finding> findings;
  for (const logic::BoundNode& cause : turning.causes) examiner.find(cause, findings);
  std::set<int> slots;
  for (const logic::Finding& finding : findings) {
    for (const int slot : people_in(finding, projector.stage(lane))) {
      if (has_lane(projector.crowd()[slot].present, lane)) slots.insert(slot);
    }
  }
  std::vector<Vec2> places;
  const size_t every = thinning(slots.size(), kMostPlacesInRun);
  for (size_t k = 0; const int slot : slots) {
    if (k++ % every == 0) places.push_back(origin + projector.crowd()[slot].at.get(lane));
  }
  return places;
}

void survey_formula(const Rerun& rerun, uint64_t first, std::span<SurveyedRun> runs) {
  const LaneMask lanes = first_lanes(runs.size());
  logic::Monitor monitor(rerun.property.formula, timing_of(rerun));
  logic::Inquest inquest(*rerun.property.formula, timing_of(rerun), lanes);
  Projector once(rerun, first, lanes, monitor.last_state());
  run_until_decided(once, monitor, lanes, [&] { inquest.append(once.state(), once.time()); });

  std::multimap<int64_t, std::pair<size_t, logic::Turning>> by_state;
  for (const size_t lane : EachLane(lanes)) {
    const logic::Turning turning = inquest.turning(lane).value_or(logic::Turning{false, once.number(), {}, {}});
    by_state.insert({turning.state, {lane, turning}});
  }
  Projector again(rerun, first, lanes, monitor.last_state());
  for (const auto& [state, found] : by_state) {
    const auto& [lane, turning] = found;
    while (again.number() < state) again.advance();
    runs[lane] = {has_lane(monitor.holds(), lane), again.time(), places_of(turning, again, lane, rerun.origin), 0};
  }
}

void survey_measure(const Rerun& rerun, logic::Measure::Kind kind, uint64_t first, std::span<SurveyedRun> runs) {
  const LaneMask lanes = first_lanes(runs.size());
  logic::Gauge gauge(rerun.property.formula, kind, timing_of(rerun));
  Projector projector(rerun, first, lanes, gauge.last_state());
  run_until_decided(projector, gauge, lanes, [] {});
  for (const size_t lane : EachLane(lanes)) runs[lane].measure = gauge.value(lane);
}

}  // namespace

FilmedRun film_run(const Rerun& rerun, const Lineage& run, size_t most_points) {
  const logic::Property& property = rerun.property;
  if (!property.measure) return film_with(rerun, run, logic::Monitor(property.formula, timing_of(rerun)), most_points);
  return film_with(rerun, run, logic::Gauge(property.formula, property.measure->kind, timing_of(rerun)), most_points);
}

std::vector<SurveyedRun> survey_runs(const Rerun& rerun, size_t count) {
  std::vector<SurveyedRun> runs(count);
  for_each_job((count + kLanes - 1) / kLanes, rerun.threads, [&](size_t job) {
    const size_t first = job * kLanes;
    const std::span<SurveyedRun> some = std::span(runs).subspan(first, std::min(kLanes, count - first));
    if (const auto& measure = rerun.property.measure) return survey_measure(rerun, measure->kind, first, some);
    survey_formula(rerun, first, some);
  });
  return runs;
}

}  // namespace crowdcheck::io
