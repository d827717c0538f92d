// Model parameters that choose a force law, for tests.
#pragma once

#include <initializer_list>
#include <string_view>
#include <utility>
#include <vector>

#include "simulator/laws/chosen_law.h"
#include "simulator/laws/table.h"
#include "tests/support/potentials.h"

namespace crowdcheck {

// The default parameters, with this law and with these values for some keys.
inline ModelParameters with_law(const ForceLaw& law,
                                std::initializer_list<std::pair<std::string_view, double>> values = {}) {
  ModelParameters parameters;
  parameters.law = &law;
  for (const auto& [key, value] : values) parameter_named(key).value_in(parameters) = value;
  return parameters;
}

// Parameters for each law of the table, so that a test which loops over them covers a new law too. A law that uses a
// potential table comes twice: with a potential of b alone, and with a planar one. The diamond is stretched and turned,
// since its defaults would leave those terms untested.
inline std::vector<ModelParameters> with_each_law() {
  std::vector<ModelParameters> all;
  for (const ForceLaw* law : force_laws()) {
    all.push_back(with_law(*law, {{"diamond.stretch", 1.5}, {"diamond.asymmetry", 0.1}}));
    if (!law->abilities.uses_potential_table) continue;
    all.back().potential = known_potential(false);
    all.push_back(all.back());
    all.back().potential = known_potential(true);
  }
  return all;
}

}  // namespace crowdcheck
