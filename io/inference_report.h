// The result of `groups`, as text and as JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "io/group_file.h"
#include "models/inference/groups.h"
#include "models/inference/groups/group_score.h"
#include "models/tracks.h"

namespace crowdcheck::io {

struct GroupsReport {
  std::string version;
  std::string method;
  std::optional<double> time;         // The time of the sample, if the groups are those of one moment.
  std::vector<TrackedPerson> people;  // The people whom the indices in `grouping` refer to.
  size_t people_considered = 0;
  Grouping grouping;
  std::optional<GroupScore> score;
  Warnings warnings;

  [[nodiscard]] const std::string& id_of(int64_t person) const { return people[static_cast<size_t>(person)].id; }
  [[nodiscard]] Groups named_groups() const;
};

std::string to_text(const GroupsReport& report, bool colour);

std::string to_json(const GroupsReport& report);

}  // namespace crowdcheck::io
