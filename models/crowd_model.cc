#include "models/crowd_model.h"

namespace crowdcheck {

std::unique_ptr<CrowdModel> make_model(const Scene& scene, Warnings& warnings) {
  return model_kind_named(scene.kind).make(scene, warnings);
}

}  // namespace crowdcheck
