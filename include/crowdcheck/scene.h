// A place and its people.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "crowdcheck/common.h"

namespace crowdcheck::v1 {

struct SceneOptions {
  std::vector<std::string> overrides = {};  // "key=value", as for --set.
  Arguments more = {};                      // Any other option that says how a scene or its tracks are read.
};

// A scene is immutable and cheap to copy. It keeps its own text, which is parsed when the scene is made. The files that
// the text names are read at each use, and the scene is parsed again only if one of them has changed.
class CROWDCHECK_API Scene {
 public:
  // Loads a scene file or a track file. Throws Error.
  static Scene load(const std::string& path, const SceneOptions& options = {});

  // Takes the text of such a file. Paths in it are relative to the working directory. Throws Error.
  static Scene from_text(const std::string& text, const SceneOptions& options = {});

 private:
  friend struct SceneAccess;
  struct Contents;

  explicit Scene(Contents contents);

  std::shared_ptr<const Contents> contents_;
};

}  // namespace crowdcheck::v1
