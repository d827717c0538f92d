// The file of `check --checkpoint`: a line with the format and a checksum, and then one JSON document.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "checker/evidence.h"

namespace crowdcheck::io {

// What the evidence depends on, as names and values. A file stands as its digest.
using Facts = std::map<std::string, std::string>;

// One check of a call: a row of a sweep, a step of a search, or the only one.
struct CheckpointEntry {
  std::string label;
  Facts accuracy;
  std::string release;
  std::string instruction_set;
  std::string model;  // The digest of a few runs.
  double seconds = 0;
  checker::Snapshot snapshot;

  friend bool operator==(const CheckpointEntry&, const CheckpointEntry&) = default;
};

struct Checkpoint {
  Facts call;
  std::vector<CheckpointEntry> entries;

  friend bool operator==(const Checkpoint&, const Checkpoint&) = default;
};

// Absent if there is no such file. Throws Error for one that is damaged, of a later format, or no checkpoint.
std::optional<Checkpoint> load_checkpoint(const std::string& path);

// Whole or not at all. Throws Error.
void save_checkpoint(const std::string& path, const Checkpoint& checkpoint);

}  // namespace crowdcheck::io
