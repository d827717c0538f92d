#include "python/native/call.h"

#include <fmt/core.h>

namespace crowdcheck::python {

void Call::assign_to(options::OptionTable& table, std::string_view command) const {
  // A library returns its results, as --json does, and writes nothing to standard output.
  table.find("--json")->assign({""});
  for (const auto& [name, value] : values_) {
    options::Option* option = table.find(name);
    if (option == nullptr) throw Error(fmt::format("{} has no option '{}'", command, name));
    // Only a flag is set by the empty value that stands for True.
    const bool is_flag = option->spec.value.empty() && !option->spec.is_positional();
    if (is_flag && value != options::OptionValue("")) throw Error(fmt::format("{} must be True or False", name));
    option->assign({value});
  }
}

}  // namespace crowdcheck::python
