// An option table binds the name of each option to a field of a job's request. The command line fills it from its
// words, the C++ library from the words of `more`, and Python from keyword arguments, so that an option is defined
// once. The help, the man page and the shell completions are made from the same tables.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace crowdcheck::options {

struct OptionSpec {
  std::string names;  // This is "--seed", "-o,--output", or "SCENE" for a positional argument.
  std::string value;  // The help calls the value this. It is empty for a flag and for a positional argument.
  std::string help;
  bool shapes_runs = false;  // Says whether the command that replays a run needs the option too.
  bool optional = false;     // Says whether a positional argument may be left out.

  [[nodiscard]] std::string name() const { return names.substr(names.find(',') + 1); }
  [[nodiscard]] bool is_positional() const { return !names.starts_with('-'); }
};

// A value is a word as the user typed it, or a number from Python.
using OptionValue = std::variant<std::string, double, uint64_t>;

struct Option {
  OptionSpec spec;
  std::string section;  // The help lists the option under this heading.
  bool repeats = false;
  std::function<void(const OptionValue&)> store;   // Sets the field, or throws Error.
  std::function<std::vector<std::string>()> show;  // Returns the field's present values, as words.
  std::vector<std::string> given;                  // These are the values that were given. A flag's are empty.

  // Stores the values and adds them to `given`. Throws Error, also for a second value of an option that takes one.
  void assign(const std::vector<OptionValue>& values);
};

// These convert a value for a field of each type. They throw Error, naming `option`, if it does not fit.
void store_value(std::string_view option, const OptionValue& value, std::string& field);
void store_value(std::string_view option, const OptionValue& value, double& field);
void store_value(std::string_view option, const OptionValue& value, uint64_t& field);
void store_value(std::string_view option, const OptionValue& value, int& field);
void store_value(std::string_view option, const OptionValue& value, std::vector<double>& field);

template <typename T>
void store_value(std::string_view option, const OptionValue& value, std::optional<T>& field) {
  store_value(option, value, field.emplace());
}

// These give the words that would set a field to its present value.
std::vector<std::string> words_of(const std::string& field);
std::vector<std::string> words_of(double field);
std::vector<std::string> words_of(uint64_t field);
std::vector<std::string> words_of(int field);
std::vector<std::string> words_of(const std::vector<double>& field);

template <typename T>
std::vector<std::string> words_of(const std::optional<T>& field) {
  return field ? words_of(*field) : std::vector<std::string>();
}

// The fields must outlive the table. A positional argument is required unless it is a list or marked as optional.
class OptionTable {
 public:
  // The options that are added next stand under this heading in the help.
  void begin_section(std::string heading) { section_ = std::move(heading); }

  template <typename T>
  void add(const OptionSpec& spec, T& field) {
    add_option({spec,
                section_,
                false,
                [name = spec.name(), &field](const OptionValue& value) { store_value(name, value, field); },
                [&field] { return words_of(field); },
                {}});
  }
  void add(const OptionSpec& spec, bool& flag);

  // These three fill a list. The first two take an option that may be repeated, and the third one list with commas.
  void add(const OptionSpec& spec, std::vector<std::string>& list);
  void add_allowing_empty(const OptionSpec& spec, std::vector<std::string>& list);
  void add_comma_separated(const OptionSpec& spec, std::vector<std::string>& list);

  // Adds an option that takes a time on a recording's clock, as seconds or as a date and time.
  void add_time(const OptionSpec& spec, std::optional<double>& field);

  [[nodiscard]] std::vector<Option>& options() { return options_; }
  [[nodiscard]] const std::vector<Option>& options() const { return options_; }

  // Returns the option with this long name, or null.
  [[nodiscard]] Option* find(std::string_view name);

  // Counts every field that differs from its default as given. `defaults` has the same options, on a fresh request.
  void mark_changed_fields(const OptionTable& defaults);

 private:
  void add_option(Option option);

  std::vector<Option> options_;
  std::string section_ = "Options";
};

}  // namespace crowdcheck::options
