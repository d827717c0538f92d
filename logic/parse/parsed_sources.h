// Property sources, and everything that they import, as syntax trees.
//
// Properties are made in two phases. Parsing, which is done here, needs no vocabulary. Binding (bind_properties) looks
// the names up in a vocabulary and parses nothing. A caller whose vocabulary keeps changing, as the planner's does when
// people come and go, parses once and binds many times.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "logic/parse/syntax.h"
#include "logic/property.h"

namespace crowdcheck::logic {

struct ParsedFile {
  std::shared_ptr<const Source> source;
  std::vector<PropertyStatement> statements;
  bool is_library = false;  // Whether it is a file of the built-in library.
};

// A `const` or `let` statement, and the file that it stands in.
struct Definition {
  const ParsedFile* file = nullptr;
  const PropertyStatement* statement = nullptr;

  [[nodiscard]] const std::string& name() const { return *statement->name; }
  [[nodiscard]] bool is_constant() const { return statement->kind == PropertyStatement::Kind::kConst; }
  [[nodiscard]] bool is_function() const { return !statement->parameters.empty(); }
  [[nodiscard]] SourcePosition where() const { return {file->source, statement->begin}; }
};

// It does not change once it is made, so several threads may bind it at once.
class ParsedSources {
 public:
  // Parsing stops at the first syntax error or failed import. That error is kept and not thrown, because an earlier
  // definition may have an error that only the vocabulary reveals, and errors are reported in the order of reading.
  ParsedSources(std::span<const std::shared_ptr<const Source>> sources, ParseOptions options);
  ParsedSources(const ParsedSources&) = delete;
  ParsedSources& operator=(const ParsedSources&) = delete;

  [[nodiscard]] const ParseOptions& options() const { return options_; }

  // One file for each source that was given, in order. Files that were only imported are not among them.
  [[nodiscard]] const std::vector<const ParsedFile*>& given_files() const { return given_files_; }

  // The definitions of all files in the order of reading, in which an import stands for the file that it names. If
  // parsing stopped at an error, these are the definitions before it.
  [[nodiscard]] const std::vector<Definition>& definitions() const { return definitions_; }

  // Throws the Error that parsing stopped at, if there was one.
  void throw_if_incomplete() const;

  // The syntax of ParseOptions::score, or null if there is no score. Throws Error if it has a syntax error.
  [[nodiscard]] const ParsedFile* score() const;

 private:
  const ParsedFile& parse_once(const std::shared_ptr<const Source>& source);
  void follow_import(const PropertyStatement& statement, const ParsedFile& importer);

  ParseOptions options_;
  std::deque<ParsedFile> files_;  // A deque, so that pointers to its files stay valid as it grows.
  std::vector<const ParsedFile*> given_files_;
  std::vector<const ParsedFile*> import_chain_;  // The files that are being parsed, each imported by the one before it.
  std::vector<Definition> definitions_;
  std::optional<Error> error_;
  std::optional<ParsedFile> score_;
  std::optional<Error> score_error_;
};

}  // namespace crowdcheck::logic
