// owner(object): the person whom the scene names as the owner of an object.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct OwnerObservable {
  static constexpr ObservableTraits kTraits = {
      .name = "owner", .parameters = {ObservableParameter{kObjectSort, "an object"}}, .result = logic::kMember};

  static logic::Term rewrite(const CrowdVocabulary& vocabulary, const logic::Term& call) {
    const auto object = static_cast<size_t>(vocabulary.referent(call.arguments[0].id).indices[0]);
    return {logic::Term::Kind::kEntity, vocabulary.owner_of(object).id, {}};
  }
};

CROWDCHECK_ADD_OBSERVABLES(OwnerObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
