#include "app/common/property_request.h"

#include <fmt/format.h>

#include "app/common/number_text.h"
#include "io/files/files.h"
#include "io/properties/property_files.h"
#include "io/scene/sweep_range.h"

namespace crowdcheck::app {

void require_properties(const PropertyRequest& request) {
  if (request.empty()) throw Error("no properties are given; name a .bltl file or use -p");
}

PropertySources read_properties(const PropertyRequest& request) {
  return io::property_sources(request.files, request.texts);
}

logic::ParseOptions parse_options_of(const PropertyRequest& request, const std::string& score) {
  logic::ParseOptions options;
  options.import = io::import_properties;
  for (const std::string& constant : request.constants) {
    const size_t equals = constant.rfind('=');
    if (equals == 0 || equals == std::string::npos) {
      throw Error(fmt::format("--const needs NAME=NUMBER, not '{}'", constant));
    }
    const std::string name = constant.substr(0, equals);
    const std::string value = constant.substr(equals + 1);
    if (io::SweepRange::is_range_text(value)) {
      throw Error(fmt::format("--const {} must be one number; only check takes a range", name));
    }
    options.constants[name] = read_finite_number("--const " + name, value);
  }
  if (!score.empty()) options.score = io::make_source("--score", score);
  return options;
}

std::vector<logic::Property> load_properties(const PropertyRequest& request, const logic::Vocabulary& vocabulary) {
  const logic::ParseOptions options = parse_options_of(request);
  return load_properties(request, vocabulary, read_properties(request), options);
}

std::vector<logic::Property> load_properties(const PropertyRequest& request, const logic::Vocabulary& vocabulary,
                                             const PropertySources& sources, const logic::ParseOptions& options) {
  std::vector<logic::Property> properties = logic::parse_properties(sources, vocabulary, options);
  if (properties.empty()) {
    const std::string where =
        request.files.empty() ? "the text of -p" : fmt::format("{}", fmt::join(request.files, ", "));
    throw Error(fmt::format("there are no properties in {}; add a query, such as P=? [ ... ]", where));
  }
  return properties;
}

}  // namespace crowdcheck::app
