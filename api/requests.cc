#include "api/requests.h"

#include <fmt/core.h>

#include <utility>

#include "options/job_arguments.h"
#include "options/word_parser.h"

namespace crowdcheck::v1 {

std::string version() { return CROWDCHECK_VERSION; }

Scene::Contents SceneAccess::make(const std::string& name, std::string bytes, const SceneOptions& options) {
  app::SceneRequest request = {name, {}, "", std::make_shared<io::SceneCache>()};
  request.options.overrides = options.overrides;
  return {request, options.more, {{name, std::make_shared<const std::string>(std::move(bytes))}}};
}

crowdcheck::Scene load_scene(const Scene& scene) {
  options::SceneArguments arguments;
  arguments.request = SceneAccess::contents(scene).request;
  options::add_words(arguments, SceneAccess::contents(scene).more);
  Warnings given_at_each_use;
  return app::load_scene(arguments.request, given_at_each_use);
}

Arguments words_for(const Scene& scene, const Arguments& more) {
  Arguments words = SceneAccess::contents(scene).more;
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

app::PropertyRequest request_for(const Properties& properties) {
  app::PropertyRequest request = {{}, properties.texts, {}};
  for (const std::string& file : properties.files) request.files.push_back(literal_path(file));
  for (const auto& [name, value] : properties.constants) request.constants.push_back(fmt::format("{}={}", name, value));
  return request;
}

std::string literal_path(const std::string& path) { return path.starts_with('-') ? "./" + path : path; }

}  // namespace crowdcheck::v1
