#include "report/recordings/groups_report.h"

#include <fmt/format.h>

#include "report/common/text_table.h"

namespace crowdcheck::report {
namespace {

std::vector<TextCell> accuracy_row(const std::string& name, const PrecisionRecall& accuracy) {
  const auto cell = [](double value) { return TextCell{fmt::format("{:.3f}", value)}; };
  return {{name}, cell(accuracy.precision), cell(accuracy.recall), cell(accuracy.f1)};
}

std::string group_score_text(const GroupScore& score, bool colour) {
  return fmt::format(
      "\n{}\n{} of the {} pairs found are among the {} true ones\n",
      format_table({{"score"}, {"precision", true}, {"recall", true}, {"F1", true}},
                   {accuracy_row("pairwise", score.pairwise), accuracy_row("Group-Mitre", score.mitre)}, colour),
      score.correct_pairs, score.found_pairs, score.true_pairs);
}

}  // namespace

io::GroupIdLists GroupsReport::groups_as_ids() const {
  io::GroupIdLists named;
  for (const std::vector<int64_t>& group : grouping.groups) {
    std::vector<std::string>& ids = named.emplace_back();
    for (const int64_t person : group) ids.push_back(id_of(person));
  }
  return named;
}

std::string to_text(const GroupsReport& report, bool colour) {
  std::vector<std::vector<TextCell>> rows;
  size_t members = 0;
  for (const std::vector<std::string>& group : report.groups_as_ids()) {
    members += group.size();
    rows.push_back({{std::to_string(rows.size() + 1)},
                    {std::to_string(group.size())},
                    {fmt::format("{}", fmt::join(group, ", "))}});
  }
  std::string text = rows.empty() ? "" : format_table({{"group", true}, {"size", true}, {"ids"}}, rows, colour) + '\n';
  text += fmt::format("{} group{}, with {} of the {} {}{} (method {})\n", rows.size(), rows.size() == 1 ? "" : "s",
                      members, report.people_considered, report.people_considered == 1 ? "person" : "people",
                      report.time ? fmt::format(" in view at {} s", *report.time) : "", report.method);
  return report.score ? text + group_score_text(*report.score, colour) : text;
}

}  // namespace crowdcheck::report
