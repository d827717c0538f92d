#include "crowdcheck/scene.h"

#include <utility>

#include "api/call.h"
#include "cli/load.h"
#include "io/files.h"

namespace crowdcheck::v1 {

Scene::Scene(Contents contents) : contents_(std::make_shared<const Contents>(std::move(contents))) {
  Call call("load");
  call.add(*this);
  call.run(cli::make_load_command());
}

Scene Scene::load(const std::string& path, const SceneOptions& options) {
  const std::string name = path_word(path);
  const std::map<std::string, std::string> no_texts;
  const io::FileScope scope(no_texts);
  return Scene({name, with_public_errors([&] { return io::read_binary(name); }), options});
}

Scene Scene::from_text(const std::string& text, const SceneOptions& options) {
  return Scene({"<scene>", text, options});
}

}  // namespace crowdcheck::v1
