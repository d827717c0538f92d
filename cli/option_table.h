// How a command says which arguments it takes. It is plain data, so that the parser's library is compiled only once.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace crowdcheck::cli {

struct OptionSpec {
  std::string names;  // "--seed", "-o,--output", or "SCENE" for a positional argument.
  std::string value;  // What the help calls the value. Empty for a flag and a positional argument.
  std::string help;
  bool shapes_runs = false;  // Whether replaying a run takes it too.
  bool optional = false;     // Whether a positional argument may be left out.

  [[nodiscard]] std::string name() const { return names.substr(names.find(',') + 1); }
  [[nodiscard]] bool is_positional() const { return !names.starts_with('-'); }
};

struct Option {
  OptionSpec spec;
  std::string section;
  bool repeats = false;
  std::function<void(const std::string& text)> store;  // Throws Error.
  std::vector<std::string> given;
};

// Each throws Error, naming `option`, unless all of `text` is such a value. A count may be written as 1e6.
void read_value(std::string_view option, const std::string& text, std::string& value);
void read_value(std::string_view option, const std::string& text, double& value);
void read_value(std::string_view option, const std::string& text, uint64_t& value);
void read_value(std::string_view option, const std::string& text, int& value);

template <typename T>
void read_value(std::string_view option, const std::string& text, std::optional<T>& value) {
  read_value(option, text, value.emplace());
}

// The targets must outlive the table. A positional argument is required unless it is a list or optional.
class OptionTable {
 public:
  // The heading in the help of the options that are added next.
  void begin_section(std::string heading) { section_ = std::move(heading); }

  template <typename T>
  void add(const OptionSpec& spec, T& target) {
    add_option(spec, false, [name = spec.name(), &target](const std::string& text) { read_value(name, text, target); });
  }
  void add(const OptionSpec& spec, bool& flag);
  void add(const OptionSpec& spec, std::vector<std::string>& list);
  void add_allowing_empty(const OptionSpec& spec, std::vector<std::string>& list);

  [[nodiscard]] std::vector<Option>& options() { return options_; }

  // The arguments that were given and shape the runs, quoted for a shell, each after a space.
  [[nodiscard]] std::string arguments_that_shape_runs() const;

 private:
  void add_option(const OptionSpec& spec, bool repeats, std::function<void(const std::string&)> store);

  std::vector<Option> options_;
  std::string section_ = "Options";
};

// As one word of a POSIX shell.
std::string shell_quoted(std::string_view word);

}  // namespace crowdcheck::cli
