// The result of `groups`, as text and as JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "io/tracks/group_file.h"
#include "models/inference/groups/group_inference.h"
#include "models/inference/groups/group_score.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::report {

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
  [[nodiscard]] io::GroupIdLists groups_as_ids() const;
};

std::string to_text(const GroupsReport& report, bool colour);

std::string to_json(const GroupsReport& report);

}  // namespace crowdcheck::report
