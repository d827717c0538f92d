// person(id): the person with an id that cannot be written as a name, such as person(17).

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct PersonObservable {
  static constexpr ObservableTraits kTraits = {
      .name = "person", .parameters = {ObservableParameter{logic::kLabel, "an id"}}, .result = logic::kMember};

  static logic::Entity resolve(const CrowdVocabulary& vocabulary, std::string_view id) {
    return vocabulary.person_with_id(id);
  }
};

CROWDCHECK_ADD_OBSERVABLES(PersonObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
