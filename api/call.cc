#include "api/call.h"

#include <utility>

namespace crowdcheck::v1 {

std::string version() { return CROWDCHECK_VERSION; }

std::string path_word(const std::string& path) { return path.starts_with('-') ? "./" + path : path; }

void Call::add(const Scene& scene) {
  const auto& [name, bytes, options] = *scene.contents_;
  host.words.push_back(name);
  host.texts[name] = bytes;
  for (const std::string& assignment : options.overrides) add("--set", assignment);
  add(options.more);
}

void Call::add(const Properties& properties) {
  for (const std::string& file : properties.files) host.words.push_back(path_word(file));
  for (const std::string& text : properties.texts) add("--property", text);
  for (const auto& [name, value] : properties.constants) add("--const", fmt::format("{}={}", name, value));
}

void Call::run(std::unique_ptr<cli::Command> command) {
  with_public_errors([&] { return command ? host.run(std::move(command)) : host.run(); });
  const bool gave_json = host.output.empty() || host.output.starts_with('{');
  if (!gave_json) throw Error("an option that prints something other than the results cannot be used here");
}

}  // namespace crowdcheck::v1
