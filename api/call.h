// One command, put together from the structs of the public interface.
#pragma once

#include <fmt/core.h>

#include <memory>
#include <optional>
#include <string>

#include "cli/host.h"
#include "crowdcheck/scene.h"

namespace crowdcheck::v1 {

struct Scene::Contents {
  std::string name;
  std::string bytes;
  SceneOptions options;
};

// Turns the library's own errors into the public one.
template <typename Work>
auto with_public_errors(const Work& work) {
  try {
    return work();
  } catch (const crowdcheck::Error& error) {
    throw Error(error.what());
  }
}

// So that no path is taken for an option or for standard input.
std::string path_word(const std::string& path);

class Call {
 public:
  explicit Call(std::string command) { host.words = {std::move(command), "--json"}; }

  // The scene comes before the properties.
  void add(const Scene& scene);
  void add(const Properties& properties);
  void add(const Arguments& words) { host.words.insert(host.words.end(), words.begin(), words.end()); }

  template <typename Value>
  void add(const std::string& option, const Value& value) {
    add(Arguments{option, fmt::format("{}", value)});
  }
  template <typename Value>
  void add(const std::string& option, const std::optional<Value>& value) {
    if (value) add(option, *value);
  }

  // The program's command of that name, or else the one given. Throws Error.
  void run(std::unique_ptr<cli::Command> command = nullptr);

  cli::Host host;
};

}  // namespace crowdcheck::v1
