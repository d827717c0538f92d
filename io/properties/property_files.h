// Finds the text of properties in files, on the command line and in the built-in library.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"

namespace crowdcheck::io {

// Returns the files, followed by the texts of -p options. A file that does not exist but is named like one of the
// library's ("safety.bltl" or "safety") is taken from the library. A file named twice is read once. Throws Error.
std::vector<std::shared_ptr<const Source>> property_sources(std::span<const std::string> files,
                                                            std::span<const std::string> queries);

// Resolves an import, for logic::ParseOptions::import. It looks beside the importer, with or without ".bltl", and then
// in the library, where Source::name is "library:NAME". Throws Error.
std::shared_ptr<const Source> import_properties(const std::string& name, const Source& importer);

// Returns the names of the library's files, without ".bltl", in alphabetical order.
std::vector<std::string> library_names();

}  // namespace crowdcheck::io
