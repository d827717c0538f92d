// Where the text of properties comes from: files, the command line and the built-in library.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"

namespace crowdcheck::io {

// The files, then the texts of -p options. A file that does not exist but is named like one of the library's
// ("safety.bltl" or "safety") is that one. A file named twice is taken once. Throws Error.
std::vector<std::shared_ptr<const Source>> property_sources(std::span<const std::string> files,
                                                            std::span<const std::string> queries);

// For logic::ParseOptions::import: the file beside the importer, with or without ".bltl", else the library's, whose
// Source::name is "library:NAME". Throws Error.
std::shared_ptr<const Source> import_properties(const std::string& name, const Source& importer);

// What the built-in library holds, without ".bltl", in alphabetical order.
std::vector<std::string> library_names();

}  // namespace crowdcheck::io
