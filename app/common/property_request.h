// Says which properties a job works on.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "logic/property.h"

namespace crowdcheck::app {

// The files and the texts share one namespace.
struct PropertyRequest {
  std::vector<std::string> files = {};      // These are paths, or names from the built-in library.
  std::vector<std::string> texts = {};      // Each is written as a file would have it.
  std::vector<std::string> constants = {};  // Each is "NAME=NUMBER". A check also takes "NAME=FIRST:STEP:LAST".

  [[nodiscard]] bool empty() const { return files.empty() && texts.empty(); }
};

using PropertySources = std::vector<std::shared_ptr<const Source>>;

// Every function here throws Error.

// Refuses a request without a file or a text, which can be told before anything is read.
void require_properties(const PropertyRequest& request);

PropertySources read_properties(const PropertyRequest& request);

// Returns the request's constants, the way to find imports, and the score for splitting if `score` is not empty.
logic::ParseOptions parse_options_of(const PropertyRequest& request, const std::string& score = "");

// Returns at least one property. The second form takes sources that have been read already.
std::vector<logic::Property> load_properties(const PropertyRequest& request, const logic::Vocabulary& vocabulary);
std::vector<logic::Property> load_properties(const PropertyRequest& request, const logic::Vocabulary& vocabulary,
                                             const PropertySources& sources, const logic::ParseOptions& options);

}  // namespace crowdcheck::app
