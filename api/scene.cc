#include "crowdcheck/scene.h"

#include <utility>

#include "api/requests.h"
#include "io/files/files.h"

namespace crowdcheck::v1 {

Scene::Scene(Contents contents) : contents_(std::make_shared<const Contents>(std::move(contents))) {
  run_call(contents_->files, [&] { load_scene(*this); });
}

Scene Scene::load(const std::string& path, const SceneOptions& options) {
  const std::string name = literal_path(path);
  return Scene(SceneAccess::make(name, run_call({}, [&] { return io::read_binary(name); }), options));
}

Scene Scene::from_text(const std::string& text, const SceneOptions& options) {
  return Scene(SceneAccess::make("<scene>", text, options));
}

}  // namespace crowdcheck::v1
