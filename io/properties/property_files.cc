#include "io/properties/property_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/text/typography.h"
#include "io/files/files.h"
#include "io/properties/built_in_library.h"

namespace crowdcheck::io {
namespace {

constexpr std::string_view kLibraryPrefix = "library:";
constexpr std::string_view kPropertyExtension = ".bltl";

std::string_view without_extension(std::string_view name) {
  if (name.ends_with(kPropertyExtension)) name.remove_suffix(kPropertyExtension.size());
  return name;
}

std::shared_ptr<const Source> find_library_source(std::string_view name) {
  const auto texts = library_texts();
  const auto found = texts.find(without_extension(name));
  if (found == texts.end()) return nullptr;
  return make_source(fmt::format("{}{}", kLibraryPrefix, found->first), std::string(found->second));
}

// The parser identifies files by name, so every path to one file must give the same name. The name is relative for a
// file below the working directory, to keep messages short.
std::string canonical_source_name(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return path.string();
  const std::filesystem::path absolute = std::filesystem::canonical(path, error);
  if (error) return path.string();
  const std::filesystem::path relative = absolute.lexically_relative(std::filesystem::current_path(error));
  return (relative.empty() || *relative.begin() == ".." ? absolute : relative).string();
}

std::shared_ptr<const Source> read_property_argument(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::exists(path, error) || std::filesystem::is_directory(path, error)) {
    if (auto source = find_library_source(path)) return source;
  }
  return read_source(canonical_source_name(path));
}

}  // namespace

std::vector<std::shared_ptr<const Source>> property_sources(std::span<const std::string> files,
                                                            std::span<const std::string> queries) {
  std::vector<std::shared_ptr<const Source>> sources;
  for (const std::string& path : files) {
    std::shared_ptr<const Source> source = read_property_argument(path);
    const auto is_same = [&](const auto& other) { return other->name == source->name; };
    if (std::ranges::none_of(sources, is_same)) sources.push_back(std::move(source));
  }
  for (size_t i = 0; i < queries.size(); ++i) {
    sources.push_back(make_source(queries.size() == 1 ? "-p" : fmt::format("-p #{}", i + 1), queries[i]));
  }
  return sources;
}

std::shared_ptr<const Source> import_properties(const std::string& name, const Source& importer) {
  // The library imports only from itself, so that no file of the user's changes what it means.
  if (!importer.name.starts_with(kLibraryPrefix)) {
    const std::filesystem::path folder = std::filesystem::path(importer.name).parent_path();
    const std::string decomposed_name = with_decomposed_accents(name);
    for (const std::string& file : {name + std::string(kPropertyExtension), name,
                                    decomposed_name + std::string(kPropertyExtension), decomposed_name}) {
      std::error_code error;
      const std::string path = canonical_source_name(folder / file);
      // A safety.bltl that imports "safety" means the library's, and not itself.
      const bool extends_library = path == importer.name && find_library_source(name);
      if (std::filesystem::is_regular_file(path, error) && !extends_library) return read_source(path);
    }
  }
  if (auto source = find_library_source(name)) return source;
  const std::vector<std::string> names = library_names();
  throw Error(fmt::format("cannot import '{}': there is no such file beside this one, nor in the library ({}){}", name,
                          fmt::join(names, ", "), did_you_mean(without_extension(name), names)));
}

std::vector<std::string> library_names() {
  std::vector<std::string> names;
  for (const auto& [name, text] : library_texts()) names.emplace_back(name);
  return names;
}

}  // namespace crowdcheck::io
