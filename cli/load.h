// A command that the programs do not have. The C++ and Python interfaces run it to find a scene's faults early.
#pragma once

#include <functional>
#include <span>

#include "cli/command.h"
#include "logic/property.h"

namespace crowdcheck::cli {

// `load SCENE` reads the scene. With `take`, it also parses the properties that it is given, and passes them on.
std::unique_ptr<Command> make_load_command(std::function<void(std::span<const logic::Property>)> take = {});

}  // namespace crowdcheck::cli
