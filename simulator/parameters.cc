#include "simulator/parameters.h"

namespace crowdcheck {
namespace {

using P = SfmParameters;

// The value reached from the parameters through a chain of members.
template <auto... kPath>
double& at(P& parameters) {
  return (parameters.*....*kPath);
}

// The limits keep single-precision arithmetic finite, and the explicit update stable at 0.05 s.
constexpr auto kTable = std::to_array<ParameterInfo>({
    {"tau", at<&P::tau>, 0.05, 1e6, "seconds to adapt to the preferred velocity"},
    {"top_speed", at<&P::top_speed>, 0.01, 50, "m/s; raised to 1.3 times a person's preferred speed"},
    {"helbing.A", at<&P::helbing, &P::Helbing::strength>, 0, 1e6, "newtons of repulsion at touching distance"},
    {"helbing.B", at<&P::helbing, &P::Helbing::range>, 0.01, 100, "metres over which it falls by a factor e"},
    {"helbing.lambda", at<&P::helbing, &P::Helbing::behind>, 0, 1, "weight of someone directly behind"},
    {"moussaid.A", at<&P::moussaid, &P::Moussaid::strength>, 0, 1e4, "m/s^2 at distance 0"},
    {"moussaid.gamma", at<&P::moussaid, &P::Moussaid::range>, 0.01, 100, "range in metres, at equal velocities"},
    {"moussaid.lambda", at<&P::moussaid, &P::Moussaid::anticipation>, 0, 100, "weight of the relative velocity"},
    {"moussaid.n", at<&P::moussaid, &P::Moussaid::turning_focus>, 0, 100, "angular focus of turning"},
    {"moussaid.n_prime", at<&P::moussaid, &P::Moussaid::braking_focus>, 0, 100, "angular focus of braking"},
    {"elliptical.V0", at<&P::elliptical, &P::Elliptical::strength>, 0, 1e4, "height of the potential, m^2/s^2"},
    {"elliptical.sigma", at<&P::elliptical, &P::Elliptical::range>, 0.01, 100, "its range in metres"},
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
    {"noise.intent_memory", at<&P::noise, &P::Noise::intent_memory>, 0.05, 1e6, "seconds for a wander to fade"},
    {"noise.intent_spread", at<&P::noise, &P::Noise::intent_spread>, 0, 3, "sigma of each person's log-normal scale"},
    {"noise.intent_shared", at<&P::noise, &P::Noise::intent_shared>, 0, 1, "correlation of companions' wander"},
    {"noise.start_velocity", at<&P::noise, &P::Noise::start_velocity>, 0, 100,
     "deviation of an observed velocity, in multiples of noise.start a second"},
});

}  // namespace

std::span<const ParameterInfo> sfm_parameter_table() { return kTable; }

}  // namespace crowdcheck
