// The job `check`: estimates or tests how likely properties are. One request may stand for a single check, a sweep over
// ranges of values, or a search for the value at which a verdict changes.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/checking/statistics_request.h"
#include "app/common/job_context.h"
#include "app/common/outputs.h"
#include "app/common/property_request.h"
#include "app/common/run_settings.h"
#include "app/common/scene_request.h"
#include "checker/model.h"
#include "report/checking/sweep_report.h"

namespace crowdcheck::checker {
class Cluster;
}

namespace crowdcheck::app {

// A second scene to compare the first with. It is read with the first one's options, and then with its own overrides.
struct BaselineRequest {
  std::string path;  // If it is empty and there are overrides, the baseline comes from the first scene's file.
  std::vector<std::string> overrides;
  std::shared_ptr<io::SceneCache> cache;  // It may be null.

  [[nodiscard]] bool is_wanted() const { return !path.empty() || !overrides.empty(); }
};

// A field that changes the runs or the results must also enter the identity of a check, in check_identity.cc.
struct CheckRequest {
  RunSettings settings;
  SceneRequest scene;  // The value of an override may be a range, FIRST:STEP:LAST, and so may that of a constant.
  PropertyRequest properties;
  StatisticsRequest statistics;
  BaselineRequest baseline;
  bool search = false;           // Bisects the one range, instead of checking all of its values.
  bool warn_unfamiliar = false;  // Warns if observed people move unlike those that the detector was trained on.

  std::string checkpoint;  // The runs are saved in this file as they come, and those that it holds are not repeated.
  std::string csv_file;    // The results are also written here.
  PageRequest page;

  // Returns the shell command that simulates a scene of this check, which text and pages suggest for replaying a run.
  std::function<std::string(const SceneRequest&)> replay_command;

  // If it is not null, every rank makes the same call and gets the same results, and only rank 0 writes files.
  checker::Cluster* cluster = nullptr;
};

// A single check gives a report with one row and no axes. If a later row of a sweep cannot be checked, the earlier rows
// are reported, and the error is the result's failure.
struct CheckResult : JobResult<report::SweepReport> {
  bool interrupted = false;

  [[nodiscard]] bool is_sweep() const { return !report.axes.empty(); }
  [[nodiscard]] const report::CheckReport& single() const { return report.rows.front().check; }
};

// Throws Error if there is nothing to report.
CheckResult check(const CheckRequest& request, JobContext& context);

// The part of a check that makes sense without a scene.
struct ModelCheckRequest {
  RunSettings settings;
  PropertyRequest properties;
  StatisticsRequest statistics;
};

// Checks any model, such as one that a user of the C++ library has written. Throws Error.
report::CheckReport check(const Model& model, const ModelCheckRequest& request, JobContext& context);

}  // namespace crowdcheck::app
