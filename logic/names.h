// Reads sources and what they import, and says what a name means in each.
//
// The user's files and the scene share one namespace. The built-in library lies behind it: a user's name hides a
// library's from the user and not from the library, except that a user's constant replaces a library's constant.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "logic/property.h"
#include "logic/syntax.h"

namespace crowdcheck::logic {

struct File {
  std::shared_ptr<const Source> source;
  std::vector<Statement> statements;
  bool library = false;
};

struct Definition {
  const File* file = nullptr;
  const Statement* statement = nullptr;

  [[nodiscard]] const std::string& name() const { return *statement->name; }
  [[nodiscard]] bool is_constant() const { return statement->kind == Statement::Kind::kConst; }
  [[nodiscard]] bool is_function() const { return !statement->parameters.empty(); }
  [[nodiscard]] SourcePosition where() const { return {file->source, statement->begin}; }
};

// At most one of these is set.
struct Meaning {
  const Definition* definition = nullptr;
  const Entity* entity = nullptr;
  std::vector<const Function*> overloads;

  [[nodiscard]] bool found() const { return definition != nullptr || entity != nullptr || !overloads.empty(); }
};

class Names {
 public:
  Names(const Vocabulary& vocabulary, const ParseOptions& options);

  // Declares what `source` and its imports define, unless it has been read before. Throws Error.
  const File& read(const std::shared_ptr<const Source>& source);

  // Throws Error if the options set a constant that nothing read so far declares.
  void check_overrides() const;

  [[nodiscard]] const std::deque<Definition>& definitions() const { return definitions_; }

  // What a kName or kCall means in `file`. A call sees only functions and a bare name only the rest, so a constant
  // `speed` and the function `speed(p)` do not get in each other's way.
  [[nodiscard]] Meaning find(const std::string& name, bool called, const File& file, size_t offset) const;

  // Every name of that kind, for suggestions.
  [[nodiscard]] std::vector<std::string> known(bool called) const;

 private:
  void import(const Statement& statement, const File& importer);
  void declare(const Statement& statement, const File& file);
  [[nodiscard]] const Definition* in_library(const std::string& name, bool called, const File& file,
                                             size_t offset) const;

  const Vocabulary& vocabulary_;
  const ParseOptions& options_;
  std::deque<File> files_;
  std::vector<const File*> reading_;  // The chain of imports that is being followed.
  std::deque<Definition> definitions_;
  std::map<std::string, const Entity*> entities_;
  std::map<std::string, const Definition*> users_;
  std::map<std::string, std::vector<const Definition*>> libraries_;
};

}  // namespace crowdcheck::logic
