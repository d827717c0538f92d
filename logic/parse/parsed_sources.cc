#include "logic/parse/parsed_sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "logic/parse/precedence.h"
#include "logic/size_limits.h"

namespace crowdcheck::logic {

ParsedSources::ParsedSources(std::span<const std::shared_ptr<const Source>> sources, ParseOptions options)
    : options_(std::move(options)) {
  try {
    for (const auto& source : sources) given_files_.push_back(&parse_once(source));
  } catch (const Error& error) {
    error_ = error;
  }
  try {
    if (options_.score) score_ = ParsedFile{options_.score, parse_statements(options_.score), false};
  } catch (const Error& error) {
    score_error_ = error;
  }
}

void ParsedSources::throw_if_incomplete() const {
  if (error_) throw Error(*error_);
}

const ParsedFile* ParsedSources::score() const {
  if (score_error_) throw Error(*score_error_);
  return score_ ? &*score_ : nullptr;
}

const ParsedFile& ParsedSources::parse_once(const std::shared_ptr<const Source>& source) {
  // The texts are compared too, since several formulas from a command line may go by one name.
  const auto same = [&](const ParsedFile& file) {
    return file.source->name == source->name && file.source->text == source->text;
  };
  if (const auto known = std::ranges::find_if(files_, same); known != files_.end()) return *known;

  const ParsedFile& file =
      files_.emplace_back(ParsedFile{source, parse_statements(source), source->name.starts_with("library:")});
  import_chain_.push_back(&file);
  for (const PropertyStatement& statement : file.statements) {
    if (statement.kind == PropertyStatement::Kind::kImport) {
      follow_import(statement, file);
    } else if (statement.kind != PropertyStatement::Kind::kQuery) {
      definitions_.push_back({&file, &statement});
    }
  }
  import_chain_.pop_back();
  return file;
}

void ParsedSources::follow_import(const PropertyStatement& statement, const ParsedFile& importer) {
  const SourcePosition where{importer.source, statement.begin};
  const std::string name = statement.name.value_or("");
  if (import_chain_.size() > kMaxNesting) throw_nesting_error(where);
  std::shared_ptr<const Source> source;
  try {
    if (options_.import) source = options_.import(name, *importer.source);
  } catch (const Error& error) {
    throw Error(where, error.what());
  }
  if (!source) throw Error(where, fmt::format("\"{}\" cannot be imported here", name));

  auto link = std::ranges::find(import_chain_, source->name, [](const ParsedFile* file) { return file->source->name; });
  if (link != import_chain_.end()) {
    std::string cycle;
    for (; link != import_chain_.end(); ++link) cycle += (*link)->source->name + " -> ";
    throw Error(where, fmt::format("the imports form a cycle: {}{}", cycle, source->name));
  }
  parse_once(source);
}

}  // namespace crowdcheck::logic
