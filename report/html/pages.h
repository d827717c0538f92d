// The HTML pages of --report. Each is one self-contained file. docs/guides/reports.md says what they show.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "models/crowd_model.h"
#include "models/recordings/recording.h"
#include "report/checking/monitor_report.h"
#include "report/checking/sweep_report.h"
#include "report/forecasting/evaluate_report.h"
#include "report/forecasting/predict_report.h"
#include "report/planning/plan_and_trial_report.h"
#include "report/recordings/groups_report.h"

namespace crowdcheck::report {

struct PageHeader {
  std::string subject;  // The file that the page is about.
  std::string command;  // The shell command that reproduces the page.
};

// The scenes, models and properties with which one row of a check was made.
struct CheckRowInputs {
  const Scene* scene = nullptr;
  const CrowdModel* model = nullptr;
  const Scene* baseline_scene = nullptr;
  const CrowdModel* baseline_model = nullptr;
  std::span<const logic::Property> properties;
};

struct CheckPageSource {
  std::function<CheckRowInputs(size_t row)> inputs_of_row;  // The result is valid until the next call.
  std::optional<int> threads;
  const std::atomic<bool>& interrupt;  // Once it is raised, no more runs are simulated for the page.
};

// A single check is a sweep without axes.
std::string check_page(const PageHeader& header, const SweepReport& report, const CheckPageSource& source);

struct MonitorPageSource {
  // It opens the recording afresh, since states can only be visited in order.
  std::function<std::unique_ptr<Recording>()> open;
  std::span<const logic::Property> properties;  // One for each result.
  size_t states = 0;                            // The number of states that the properties needed.
  const Scene& scene;
  // The tracks that the recording was made from, as completed_tracks() returns them. Null for signals.
  const Tracks* tracks = nullptr;
  size_t first_frame = 0;
};
std::string monitor_page(const PageHeader& header, const MonitorReport& report, const MonitorPageSource& source);

// `tracks` are those that the groups were found in.
std::string groups_page(const PageHeader& header, const GroupsReport& report, Tracks tracks);

std::string plan_page(const PageHeader& header, const PlanReport& report, const Scene& scene,
                      const planner::Situation& situation);

std::string predict_page(const PageHeader& header, const PredictReport& report, const OccupancyMaps& occupancy,
                         const Scene& scene);

std::string evaluate_page(const PageHeader& header, const EvaluateReport& report);

}  // namespace crowdcheck::report
