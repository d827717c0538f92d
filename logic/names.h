// Reads sources and what they import, and says what a name means in each.
//
// The user's files and the scene share one namespace. The built-in library lies behind it: a user's name hides a
// library's from the user and not from the library, except that a user's constant replaces a library's constant.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "logic/parse/parsed_sources.h"

namespace crowdcheck::logic {

// At most one of these is set.
struct Meaning {
  const Definition* definition = nullptr;
  const Entity* entity = nullptr;
  std::vector<const Function*> overloads;

  [[nodiscard]] bool found() const { return definition != nullptr || entity != nullptr || !overloads.empty(); }
};

class Names {
 public:
  // Declares the definitions of `parsed`. Throws Error for the first of these, in the order of reading: a name that is
  // taken, a syntax error, a failed import. Both arguments must outlive this object.
  Names(const ParsedSources& parsed, const Vocabulary& vocabulary);

  // Throws Error if the options set a constant that no source declares.
  void check_overrides() const;

  // What a kName or kCall means in `file`. A call sees only functions and a bare name only the rest, so a constant
  // `speed` and the function `speed(p)` do not get in each other's way.
  [[nodiscard]] Meaning find(const std::string& name, bool called, const File& file, size_t offset) const;

  // Every name of that kind, for suggestions.
  [[nodiscard]] std::vector<std::string> known(bool called) const;

 private:
  void declare(const Definition& definition);
  [[nodiscard]] const Definition* in_library(const std::string& name, bool called, const File& file,
                                             size_t offset) const;

  const ParsedSources& parsed_;
  const Vocabulary& vocabulary_;
  std::map<std::string, const Entity*> entities_;
  std::map<std::string, const Definition*> users_;
  std::map<std::string, std::vector<const Definition*>> libraries_;
};

}  // namespace crowdcheck::logic
