#include "simulator/parameters.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/error.h"
#include "simulator/laws/table.h"

namespace crowdcheck {
namespace {

using P = SfmParameters;

// The value reached from the parameters through a chain of members.
template <auto... kPath>
double& at(P& parameters) {
  return (parameters.*....*kPath);
}

// The limits keep single-precision arithmetic finite, and the explicit update stable at 0.05 s.
constexpr auto kBeforeLaws = std::to_array<ParameterInfo>({
    {"tau", at<&P::tau>, 0.05, 1e6, "seconds to adapt to the preferred velocity"},
    {"top_speed", at<&P::top_speed>, 0.01, 50, "m/s; raised to 1.3 times a person's preferred speed"},
});
constexpr auto kAfterLaws = std::to_array<ParameterInfo>({
    {"contact.k1", at<&P::contact, &P::Contact::stiffness>, 0, 1e9, "compression, N/m"},
    {"contact.k2", at<&P::contact, &P::Contact::friction>, 0, 1e9, "sliding friction, N s/m^2"},
    {"wall.A", at<&P::wall, &P::Wall::strength>, 0, 1e6, "newtons of repulsion when touching a wall"},
    {"wall.B", at<&P::wall, &P::Wall::range>, 0.01, 100, "metres over which it falls by a factor e"},
    {"group.gaze", at<&P::group, &P::Group::gaze>, 0, 12, "braking to keep companions in view, per radian and second"},
    {"group.cohesion", at<&P::group, &P::Group::cohesion>, 0, 1e3, "m/s^2 toward the group's centroid"},
    {"group.spacing", at<&P::group, &P::Group::spacing>, 0, 1e3, "m/s^2 away from a close companion"},
    {"group.distance", at<&P::group, &P::Group::distance>, 0, 100, "metres within which a companion is close"},
    {"noise.force", at<&P::noise, &P::Noise::force>, 0, 100, "white noise on the velocity, m/s^1.5"},
    {"noise.intent", at<&P::noise, &P::Noise::intent>, 0, 100, "wander of the preferred velocity, m/s^1.5"},
    {"noise.start", at<&P::noise, &P::Noise::start>, 0, 10, "deviation of an observed position, metres"},
    {"noise.stop", at<&P::noise, &P::Noise::stop>, 0, 1, "stops a second of an observed person who walks at 1 m/s"},
    {"noise.set_off", at<&P::noise, &P::Noise::set_off>, 0, 1, "starts a second of an observed person who stands"},
    {"noise.intent_memory", at<&P::noise, &P::Noise::intent_memory>, 0.05, 1e6, "seconds for a wander to fade"},
    {"noise.intent_spread", at<&P::noise, &P::Noise::intent_spread>, 0, 3, "sigma of each person's log-normal scale"},
    {"noise.intent_shared", at<&P::noise, &P::Noise::intent_shared>, 0, 1, "correlation of companions' wander"},
    {"noise.intent_along", at<&P::noise, &P::Noise::intent_along>, 0, 10,
     "wander along the heading, as a share of that across it"},
    {"noise.intent_still", at<&P::noise, &P::Noise::intent_still>, 0.001, 1,
     "wander at rest, as a share of that at 1 m/s"},
    {"noise.intent_power", at<&P::noise, &P::Noise::intent_power>, 0.1, 2,
     "the power of the speed with which the rest grows"},
    {"noise.start_velocity", at<&P::noise, &P::Noise::start_velocity>, 0, 100,
     "deviation of an observed velocity, in multiples of noise.start a second"},
    {"noise.set_off_speed", at<&P::noise, &P::Noise::set_off_speed>, 0, 10, "mean m/s of someone who sets off"},
    {"history.seconds", at<&P::history, &P::History::seconds>, 0, 2.8,
     "of an observed person's past to read; with 0, the last two samples"},
    {"history.smoothing", at<&P::history, &P::History::smoothing>, 0, 1,
     "weight of each pace against the next, if the track jitters"},
    {"history.steadiness", at<&P::history, &P::History::steadiness>, 0, 1, "weight of the mean of all paces"},
    {"history.turn", at<&P::history, &P::History::turn>, 0, 2,
     "share of the last change of pace that goes on, if the track is smooth"},
    {"history.companions", at<&P::history, &P::History::companions>, 0, 1, "weight of the companions' last paces"},
    {"history.rest", at<&P::history, &P::History::rest>, 0, 2, "m/s below which a pace is mostly taken for sway"},
    {"history.pull", at<&P::history, &P::History::pull>, 0, 1,
     "gain in speed, as a share, for each m/s under the usual"},
    {"history.usual_speed", at<&P::history, &P::History::usual_speed>, 0, 10, "m/s"},
    {"history.error", at<&P::history, &P::History::error>, 0, 10,
     "deviation of the velocity, as a share of the track's roughness"},
    {"history.roughness", at<&P::history, &P::History::roughness>, 0, 2,
     "the power of the roughness with which wander grows"},
    {"history.crowding", at<&P::history, &P::History::crowding>, 0, 2,
     "the power of one plus the strangers nearby with which it grows"},
    {"history.grouped", at<&P::history, &P::History::grouped>, 0, 10,
     "factor on the wander of someone with companions"},
    {"history.standing", at<&P::history, &P::History::standing>, 0.01, 1,
     "factor on tau of someone who stands, and so gives less way"},
    {"field.cell", at<&P::field, &P::Field::cell>, 0.05, 10, "side of a cell of the velocity fields, metres"},
    {"field.smoothing", at<&P::field, &P::Field::smoothing>, 0, 10, "metres over which a track is spread"},
    {"field.trust", at<&P::field, &P::Field::trust>, 0, 1e3, "weight of one track against the least-effort field"},
    {"field.social", at<&P::field, &P::Field::social>, 0, 100, "extra effort of a metre where nobody walked"},
    {"field.pace", at<&P::field, &P::Field::pace>, 0, 1, "how far people follow the usual speed of a place"},
    {"field.exit_size", at<&P::field, &P::Field::exit_size>, 0.5, 100, "radius of a learned exit or entrance, metres"},
    {"field.arrivals", at<&P::field, &P::Field::arrivals>, 0, 100, "factor on the learned rates of arrival"},
    {"field.focus", at<&P::field, &P::Field::focus>, 0, 100, "how sharply an observed past picks an exit"},
    {"field.habit", at<&P::field, &P::Field::habit>, 0, 1e6, "seconds for which the observed keep their own heading"},
    {"goals.beta", at<&P::goals, &P::Goals::beta>, 0, 1000, "trust in a destination, per metre of progress toward it"},
    {"goals.unknown", at<&P::goals, &P::Goals::unknown>, 0, 1,
     "share of observed people who go to no known destination"},
    {"goals.seconds", at<&P::goals, &P::Goals::seconds>, 0.1, 2.8, "of the track that tell the destination"},
    {"goals.settle", at<&P::goals, &P::Goals::settle>, 0.05, 1e6,
     "seconds in which sfm turns an observed person onto their route"},
    {"goals.cell", at<&P::goals, &P::Goals::cell>, 0.02, 10, "metres; side of a cell of the cost-to-go grid"},
    {"goals.clearance", at<&P::goals, &P::Goals::clearance>, 0, 10,
     "metres from a wall within which walking costs more"},
    {"goals.reach", at<&P::goals, &P::Goals::reach>, 0.05, 100, "metres; radius of a destination that is a point"},
    {"goals.stay", at<&P::goals, &P::Goals::stay>, 0, 1, "chance to stop at an inferred destination, and not walk on"},
    {"mdp.step", at<&P::mdp, &P::Mdp::step>, 0.05, 2, "seconds between two draws from the policy"},
    {"mdp.alpha", at<&P::mdp, &P::Mdp::alpha>, 0, 10000, "sharpness of the policy's headings, per metre of value"},
    {"mdp.speed_alpha", at<&P::mdp, &P::Mdp::speed_alpha>, 0, 10000, "sharpness of its speeds, per metre of value"},
    {"mdp.heading_inertia", at<&P::mdp, &P::Mdp::heading_inertia>, 0, 1000,
     "seconds for a heading to give way to the drawn ones"},
    {"mdp.speed_inertia", at<&P::mdp, &P::Mdp::speed_inertia>, 0, 1000,
     "seconds for a speed to give way to the drawn ones"},
    {"mdp.spread", at<&P::mdp, &P::Mdp::spread>, 0, 3, "sigma of each person's log-normal temperature"},
    {"mdp.speed_spread", at<&P::mdp, &P::Mdp::speed_spread>, 0, 3,
     "sigma of the log-normal error of an observed speed"},
    {"mdp.A", at<&P::mdp, &P::Mdp::strength>, 0, 100, "m/s of repulsion at touching distance"},
    {"mdp.B", at<&P::mdp, &P::Mdp::range>, 0.01, 100, "metres over which it falls by a factor e"},
    {"mdp.lambda", at<&P::mdp, &P::Mdp::behind>, 0, 1, "weight of someone directly behind"},
    {"mdp.groups", at<&P::mdp, &P::Mdp::groups>, 0, 1, "0 makes everyone walk alone"},
    {"mdp.gaze", at<&P::mdp, &P::Mdp::gaze>, 0, 10,
     "share of the speed given up per radian that the group is out of view"},
    {"mdp.view", at<&P::mdp, &P::Mdp::view>, 0, 3.15, "radians that a person sees to either side"},
    {"mdp.cohesion", at<&P::mdp, &P::Mdp::cohesion>, 0, 100, "m/s toward the group's centre"},
    {"mdp.distance", at<&P::mdp, &P::Mdp::distance>, 0, 100, "metres from the centre beyond which cohesion acts"},
    {"mdp.haste", at<&P::mdp, &P::Mdp::haste>, 0.1, 3, "factor on the speed of someone with companions"},
    {"mdp.shared", at<&P::mdp, &P::Mdp::shared>, 0, 1, "chance that companions share a draw from the policy"},
});

std::vector<ParameterInfo> make_parameter_table() {
  std::vector<ParameterInfo> table(kBeforeLaws.begin(), kBeforeLaws.end());
  size_t index = 0;
  for (const ForceLaw* law : force_laws()) {
    for (const LawParameter& one : law->parameters) {
      table.push_back({one.key, nullptr, one.least, one.most, one.help, law, index++});
    }
  }
  table.insert(table.end(), kAfterLaws.begin(), kAfterLaws.end());
  return table;
}

}  // namespace

const ForceLaw& default_force_law() { return helbing_law(); }

std::vector<double> default_law_values() {
  std::vector<double> values;
  for (const ForceLaw* law : force_laws()) {
    for (const LawParameter& one : law->parameters) values.push_back(one.default_value);
  }
  return values;
}

std::span<const double> SfmParameters::values_of(const ForceLaw& one) const {
  size_t first = 0;
  for (const ForceLaw* earlier : force_laws()) {
    if (earlier == &one) break;
    first += earlier->parameters.size();
  }
  return std::span(law_values).subspan(first, one.parameters.size());
}

std::span<const ParameterInfo> sfm_parameter_table() {
  static const std::vector<ParameterInfo> kTable = make_parameter_table();
  return kTable;
}

const ParameterInfo& parameter_named(std::string_view key) {
  const std::span<const ParameterInfo> table = sfm_parameter_table();
  const auto info = std::ranges::find(table, key, &ParameterInfo::key);
  if (info != table.end()) return *info;
  std::vector<std::string> keys(table.size());
  std::ranges::transform(table, keys.begin(), [](const ParameterInfo& one) { return std::string(one.key); });
  throw Error(fmt::format("the model has no parameter '{}'{}", key, did_you_mean(key, keys)));
}

}  // namespace crowdcheck
