// Turns the structs of the public interface into the requests of app/.
#pragma once

#include <memory>
#include <string>

#include "app/common/property_request.h"
#include "app/common/scene_request.h"
#include "crowdcheck/scene.h"
#include "io/files/inputs.h"

namespace crowdcheck::v1 {

struct Scene::Contents {
  app::SceneRequest request;  // It has the overrides and the cache, but nothing yet of `more`.
  Arguments more;             // These go before a call's own words, since each job reads them by its own options.
  io::MemoryFiles files;      // These hold the scene's own text, under the request's path.
};

// Lets the library's functions see inside a Scene.
struct SceneAccess {
  static Scene::Contents make(const std::string& name, std::string bytes, const SceneOptions& options);
  static const Scene::Contents& contents(const Scene& scene) { return *scene.contents_; }
};

// Returns the scene's further words, followed by those of a call.
Arguments words_for(const Scene& scene, const Arguments& more);

// Returns the parsed scene, and leaves its warnings to the job that uses it. Call it within run_call().
crowdcheck::Scene load_scene(const Scene& scene);

app::PropertyRequest request_for(const Properties& properties);

// Puts "./" before a path that would otherwise mean standard input.
std::string literal_path(const std::string& path);

// Does the work of one call, with its own record of inputs, and turns the library's errors into the public one.
template <typename Work>
auto run_call(const io::MemoryFiles& files, const Work& work) {
  const io::InputScope scope(files);
  try {
    return work();
  } catch (const crowdcheck::Error& error) {
    throw Error(error.what());
  }
}

}  // namespace crowdcheck::v1
