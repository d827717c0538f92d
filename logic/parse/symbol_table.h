// Looks up what a name means in each property file.
//
// The user's files and the scene share one namespace, and the built-in library has a second one behind it. A name that
// the user defines hides the library's name in the user's files, but not within the library. The exception is a user's
// constant, which replaces the library's constant of that name everywhere.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "logic/parse/parsed_sources.h"

namespace crowdcheck::logic {

// What a name refers to. At most one of the members is set.
struct Symbol {
  const Definition* definition = nullptr;
  const Entity* entity = nullptr;
  std::vector<const Function*> overloads;

  [[nodiscard]] bool found() const { return definition != nullptr || entity != nullptr || !overloads.empty(); }
};

class SymbolTable {
 public:
  // Declares the definitions of `parsed`. Throws Error for the first of these, in the order of reading: a name that is
  // taken, a syntax error, a failed import. Both arguments must outlive this object.
  SymbolTable(const ParsedSources& parsed, const Vocabulary& vocabulary);

  // Throws Error if the options set a constant that no source declares.
  void check_overrides() const;

  // Finds what a kName or kCall means in `file`. A call sees only functions, and a bare name sees everything else, so a
  // constant `speed` and the function `speed(p)` do not conflict. Throws Error, at `offset`, if two library files
  // define the name.
  [[nodiscard]] Symbol find(const std::string& name, bool is_call, const ParsedFile& file, size_t offset) const;

  // Lists the names of all functions, or of everything else, for suggestions in messages.
  [[nodiscard]] std::vector<std::string> known_names(bool is_call) const;

 private:
  void declare(const Definition& definition);
  [[nodiscard]] const Definition* find_in_library(const std::string& name, bool is_call, const ParsedFile& file,
                                                  size_t offset) const;

  const ParsedSources& parsed_;
  const Vocabulary& vocabulary_;
  std::map<std::string, const Entity*> entities_;
  std::map<std::string, const Definition*> user_definitions_;
  std::map<std::string, std::vector<const Definition*>> library_definitions_;
};

}  // namespace crowdcheck::logic
