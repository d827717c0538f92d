#include "simulator/laws/chosen_law.h"

#include "base/error.h"

namespace crowdcheck {

const PotentialTable& potential_of(const ModelParameters& parameters) {
  if (!parameters.potential) throw Error("the learned law has been given no potential");
  return *parameters.potential;
}

LawInputs law_inputs(const ModelParameters& parameters) {
  const ForceLaw& law = *parameters.law;
  return {parameters.values_of(law), law.abilities.uses_potential_table ? &potential_of(parameters) : nullptr};
}

}  // namespace crowdcheck
