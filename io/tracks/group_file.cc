#include "io/tracks/group_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "base/text/code_page.h"
#include "io/files/delimited_text.h"

namespace crowdcheck::io {
namespace {

// A union-find structure over ids, which are numbered in order of appearance. The root of a set is its lowest number.
class DisjointIdSets {
 public:
  size_t add(const std::string& id) {
    const auto [entry, is_new] = numbers_.try_emplace(id, ids_.size());
    if (is_new) {
      parents_.push_back(ids_.size());
      ids_.push_back(id);
    }
    return entry->second;
  }

  void merge(size_t a, size_t b) {
    a = root(a);
    b = root(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

  GroupIdLists groups() {
    GroupIdLists sets(ids_.size());
    for (size_t i = 0; i < ids_.size(); ++i) sets[root(i)].push_back(ids_[i]);
    std::erase_if(sets, [](const auto& set) { return set.size() < 2; });
    return sets;
  }

 private:
  size_t root(size_t number) {
    while (parents_[number] != number) number = parents_[number] = parents_[parents_[number]];
    return number;
  }

  std::unordered_map<std::string, size_t> numbers_;
  std::vector<std::string> ids_;
  std::vector<size_t> parents_;
};

// Semicolons come first, since ids beside them may have decimal commas.
char detect_id_separator(std::string_view line) {
  line = line.substr(0, line.find(" #"));
  for (const char separator : {';', ','}) {
    if (line.find(separator) != std::string::npos) return separator;
  }
  return kWhitespaceSeparator;
}

}  // namespace

GroupIdLists read_groups(const std::shared_ptr<const Source>& source) {
  DisjointIdSets sets;
  for (RowReader line(source, 0, kWhitespaceSeparator); line.next();) {
    const size_t start = line.row_offset();
    RowReader row(source, start,
                  detect_id_separator(std::string_view(source->text).substr(start, line.next_offset() - start)));
    row.next();
    std::optional<size_t> first;
    for (size_t i = 0; i < row.size() && !row.cell(i).starts_with('#'); ++i) {
      if (row.cell(i).empty()) continue;
      require_readable(row.cell(i), row.where(i));
      const size_t number = sets.add(normalise_id(row.cell(i)));
      if (!first) first = number;
      sets.merge(*first, number);
    }
  }
  return sets.groups();
}

void assign_groups(const std::shared_ptr<const Source>& source, Tracks& tracks, Warnings& warnings) {
  const GroupIdLists groups = read_groups(source);
  std::unordered_map<std::string, TrackedPerson*> people;
  for (TrackedPerson& person : tracks.people) {
    person.group.clear();
    people.emplace(normalise_id(person.id), &person);
  }
  size_t found = 0;
  std::vector<std::string> unknown;
  for (size_t i = 0; i < groups.size(); ++i) {
    for (const std::string& id : groups[i]) {
      if (const auto person = people.find(id); person != people.end()) {
        person->second->group = fmt::format("group{}", i + 1);
        ++found;
      } else {
        unknown.push_back(id);
      }
    }
  }
  if (unknown.empty()) return;
  if (found == 0) {
    throw Error(
        fmt::format("{}: none of its ids, such as {}, is in the tracks", source->name, quote_for_message(unknown[0])));
  }
  warnings.push_back(fmt::format("{}: the tracks lack {} of its ids, such as {}", source->name, unknown.size(),
                                 quote_for_message(unknown[0])));
}

}  // namespace crowdcheck::io
