#include "report/html/resimulation.h"

#include <algorithm>

#include "base/state_time.h"
#include "logic/monitor/measure_monitor.h"
#include "models/prediction/parallel_jobs.h"

namespace crowdcheck::report {
namespace {

constexpr double kSecondsAfterDecision = 10;
constexpr int64_t kMaxStatesAfterDecision = 2000;
constexpr size_t kMaxPositionsPerRun = 8;

// Advances a batch of runs one state at a time. Branches are supported only for a batch of one run.
class BatchStepper {
 public:
  BatchStepper(const Resimulation& resimulation, Lineage first, LaneMask lanes, int64_t last_state)
      : resimulation_(resimulation),
        run_(std::move(first)),
        lanes_(lanes),
        batch_(resimulation.model.make_crowd_batch()) {
    batch_->start(resimulation.seed, run_.run, lanes, last_state);
  }

  void advance() {
    if (resimulation_.interrupt) throw Error("the work was interrupted");
    const auto branch = std::ranges::find(run_.branches, state_++, &Branch::state);
    if (branch != run_.branches.end()) batch_->branch(0, resimulation_.seed, branch->run);
    batch_->advance(lanes_);
  }

  [[nodiscard]] int64_t state_index() const { return state_; }
  [[nodiscard]] double time() const { return time_of_state(state_, resimulation_.model.step()); }
  [[nodiscard]] logic::State& state() const { return batch_->state(); }
  [[nodiscard]] const CrowdState& crowd() const { return batch_->crowd(); }
  [[nodiscard]] StateView state_view(size_t lane) const {
    return {resimulation_.model.vocabulary(), state(), lane,
            [this, lane](int slot) { return crowd()[slot].radius[lane]; }};
  }

 private:
  const Resimulation& resimulation_;
  Lineage run_;
  LaneMask lanes_;
  std::unique_ptr<CrowdBatch> batch_;
  int64_t state_ = 0;
};

logic::StateTiming timing_of(const Resimulation& resimulation) {
  return {resimulation.model.step(), resimulation.model.duration()};
}

// Visits each state until `decider`, which monitors a formula or a measure, has decided every lane.
template <typename Decider, typename Visit>
void run_until_decided(BatchStepper& stepper, Decider& decider, LaneMask lanes, const Visit& visit) {
  decider.start(stepper.state(), lanes);
  visit();
  while (decider.undecided() != 0) {
    stepper.advance();
    decider.observe(stepper.state());
    visit();
  }
}

template <typename Decider>
AnimationBuilder::AnimationInput record_run_in_explainer(const Resimulation& resimulation, const Lineage& run,
                                                         Decider decider, logic::VerdictExplainer& explainer) {
  BatchStepper stepper(resimulation, run, lane_bit(0), decider.last_state());
  AnimationBuilder::AnimationInput animation_input;
  const auto visit = [&] {
    explainer.append(stepper.state(), stepper.time());
    animation_input.sightings += stepper.crowd().active.size();
  };
  run_until_decided(stepper, decider, lane_bit(0), visit);
  const int64_t more =
      std::min(last_state_at_or_before(kSecondsAfterDecision, resimulation.model.step()), kMaxStatesAfterDecision);
  const int64_t last = std::min(stepper.state_index() + more, decider.last_state());
  while (stepper.state_index() < last) {
    stepper.advance();
    visit();
  }
  animation_input.people = stepper.crowd().bodies.size();
  animation_input.states = explainer.times().size();
  return animation_input;
}

// Every pass uses the same `last_state`, so that people have the same slots in all of them.
template <typename Decider>
ExampleRun build_example_run_with(const Resimulation& resimulation, const Lineage& run, const Decider& decider,
                                  size_t max_points) {
  logic::VerdictExplainer explainer(*resimulation.property.formula, timing_of(resimulation), lane_bit(0));
  AnimationBuilder::AnimationInput animation_input = record_run_in_explainer(resimulation, run, decider, explainer);
  const auto states = static_cast<int64_t>(animation_input.states);

  RunExplanationBuilder explanation_builder(explainer, measures_number(resimulation.property));
  for (BatchStepper stepper(resimulation, run, lane_bit(0), decider.last_state());; stepper.advance()) {
    explanation_builder.observe(stepper.state_view(0));
    if (stepper.state_index() + 1 == states) break;
  }
  if (const std::optional<size_t> state = explanation_builder.key_state()) animation_input.key_states = {*state};
  animation_input.key_people = explanation_builder.key_people();

  // A replay gives people's names and a batch gives their slots. Both list people in the same order, so they are run
  // side by side.
  struct ReplayFinished {};
  AnimationBuilder builder(std::move(animation_input), max_points);
  std::map<int, std::string> names;
  BatchStepper stepper(resimulation, run, lane_bit(0), decider.last_state());
  try {
    resimulation.model.replay(
        resimulation.seed, run, decider.last_state(), [&](double time, std::span<const PersonState> people) {
          const bool is_kept = builder.begin_state(static_cast<size_t>(stepper.state_index()), time);
          for (size_t k = 0; k < people.size(); ++k) {
            const int slot = stepper.crowd().active.at(k);
            names.try_emplace(slot, people[k].id);
            if (is_kept) builder.add(slot, people[k].id, people[k].group, people[k].radius, {people[k].x, people[k].y});
          }
          if (stepper.state_index() + 1 == states) throw ReplayFinished();
          stepper.advance();
        });
  } catch (const ReplayFinished&) {
  }
  const auto name_of = [&](int slot) { return names.contains(slot) ? names.at(slot) : "someone absent"; };
  return {explanation_builder.build(resimulation.model.vocabulary(), name_of), builder.take()};
}

std::vector<Vec2> positions_of_involved(const logic::DecisivePoint& decisive_point, const BatchStepper& stepper,
                                        size_t lane, Vec2 origin) {
  logic::StateExplainer state_explainer;
  state_explainer.set_state(stepper.state(), stepper.time(), lane);
  std::vector<logic::DecisiveAtom> atoms;
  for (const logic::BoundNode& cause : decisive_point.causes) state_explainer.find_decisive_atoms(cause, atoms);
  std::set<int> slots;
  for (const logic::DecisiveAtom& atom : atoms) {
    for (const int slot : people_involved_in(atom, stepper.state_view(lane))) {
      if (has_lane(stepper.crowd()[slot].present, lane)) slots.insert(slot);
    }
  }
  std::vector<Vec2> places;
  const size_t every = subsampling_stride(slots.size(), kMaxPositionsPerRun);
  for (size_t k = 0; const int slot : slots) {
    if (k++ % every == 0) places.push_back(origin + stepper.crowd()[slot].at.get(lane));
  }
  return places;
}

void sample_formula_batch(const Resimulation& resimulation, uint64_t first, std::span<SampledRun> runs) {
  const LaneMask lanes = first_lanes(runs.size());
  logic::Monitor monitor(resimulation.property.formula, timing_of(resimulation));
  logic::VerdictExplainer explainer(*resimulation.property.formula, timing_of(resimulation), lanes);
  BatchStepper first_pass(resimulation, first, lanes, monitor.last_state());
  run_until_decided(first_pass, monitor, lanes, [&] { explainer.append(first_pass.state(), first_pass.time()); });

  std::multimap<int64_t, std::pair<size_t, logic::DecisivePoint>> by_state;
  for (const size_t lane : EachLane(lanes)) {
    const logic::DecisivePoint decisive_point =
        explainer.decisive_point(lane).value_or(logic::DecisivePoint{false, first_pass.state_index(), {}, {}});
    by_state.insert({decisive_point.state, {lane, decisive_point}});
  }
  BatchStepper second_pass(resimulation, first, lanes, monitor.last_state());
  for (const auto& [state, found] : by_state) {
    const auto& [lane, decisive_point] = found;
    while (second_pass.state_index() < state) second_pass.advance();
    runs[lane] = {has_lane(monitor.holds(), lane), second_pass.time(),
                  positions_of_involved(decisive_point, second_pass, lane, resimulation.origin), 0};
  }
}

void sample_measure_batch(const Resimulation& resimulation, logic::Measure::Kind kind, uint64_t first,
                          std::span<SampledRun> runs) {
  const LaneMask lanes = first_lanes(runs.size());
  logic::MeasureMonitor measure_monitor(resimulation.property.formula, kind, timing_of(resimulation));
  BatchStepper stepper(resimulation, first, lanes, measure_monitor.last_state());
  run_until_decided(stepper, measure_monitor, lanes, [] {});
  for (const size_t lane : EachLane(lanes)) runs[lane].measure = measure_monitor.value(lane);
}

}  // namespace

ExampleRun build_example_run(const Resimulation& resimulation, const Lineage& run, size_t max_points) {
  const logic::Property& property = resimulation.property;
  if (!property.measure)
    return build_example_run_with(resimulation, run, logic::Monitor(property.formula, timing_of(resimulation)),
                                  max_points);
  return build_example_run_with(
      resimulation, run, logic::MeasureMonitor(property.formula, property.measure->kind, timing_of(resimulation)),
      max_points);
}

std::vector<SampledRun> resimulate_first_runs(const Resimulation& resimulation, size_t count) {
  std::vector<SampledRun> runs(count);
  for_each_job((count + kLanes - 1) / kLanes, resimulation.threads, [&](size_t job) {
    const size_t first = job * kLanes;
    const std::span<SampledRun> some = std::span(runs).subspan(first, std::min(kLanes, count - first));
    if (const auto& measure = resimulation.property.measure)
      return sample_measure_batch(resimulation, measure->kind, first, some);
    sample_formula_batch(resimulation, first, some);
  });
  return runs;
}

}  // namespace crowdcheck::report
