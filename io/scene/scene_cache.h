// Keeps the scenes that have been parsed from one source, so that a library's caller can use a scene many times and
// pay for parsing it once.
#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <vector>

#include "io/files/inputs.h"
#include "io/scene/scene_file.h"

namespace crowdcheck::io {

// Several threads may use one cache at once.
class SceneCache {
 public:
  // Gives what read_scene_file() gives. The files that the scene names are read at each call and compared with those
  // that it was parsed from, so an edit is never missed. The scene is parsed only if they, the source or the options
  // differ.
  SceneFile read(const std::shared_ptr<const Source>& source, const SceneOptions& options, Warnings& warnings);

  // Returns how many times a scene has been parsed for this cache.
  [[nodiscard]] size_t parse_count() const;

 private:
  struct Entry {
    std::shared_ptr<const Source> source;
    SceneOptions options;
    std::vector<LoggedInput> named_files;
    SceneFile parsed;
    Warnings warnings;
  };

  std::shared_ptr<const Entry> find(const std::shared_ptr<const Source>& source, const SceneOptions& options);
  std::shared_ptr<const Entry> parse(const std::shared_ptr<const Source>& source, const SceneOptions& options);

  mutable std::mutex mutex_;
  std::list<std::shared_ptr<const Entry>> entries_;  // The one that was used last comes first.
  size_t parse_count_ = 0;
};

}  // namespace crowdcheck::io
