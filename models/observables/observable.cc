#include "models/observables/observable.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace crowdcheck {
namespace {

std::vector<logic::Function> list_signatures() {
  std::vector<logic::Function> overloads;
  int id = 0;
  for (const Observable& observable : observable_table()) {
    logic::Function function = {std::string(observable.traits.name), {}, observable.traits.result, id++};
    for (const ObservableParameter& parameter : observable.traits.parameters) {
      if (parameter.accepts == 0) break;
      if (parameter.is_optional) overloads.push_back(function);
      function.parameters.push_back({parameter.accepts, std::string(parameter.expected)});
    }
    overloads.push_back(std::move(function));
  }
  return overloads;
}

}  // namespace

const Observable* observable_called_by(const logic::Term& term) {
  return term.kind == logic::Term::Kind::kCall ? &observable_table()[static_cast<size_t>(term.id)] : nullptr;
}

int observable_id(std::string_view name) {
  const std::vector<logic::Function>& signatures = observable_signatures();
  const auto found = std::ranges::find(signatures, name, &logic::Function::name);
  if (found == signatures.end()) throw std::logic_error("there is no observable named " + std::string(name));
  return found->id;
}

const std::vector<logic::Function>& observable_signatures() {
  static const std::vector<logic::Function> kSignatures = list_signatures();
  return kSignatures;
}

}  // namespace crowdcheck
