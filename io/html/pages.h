// The HTML pages of --report. Each is one self-contained file. docs/guides/reports.md says what they show.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "io/forecast_report.h"
#include "io/inference_report.h"
#include "io/planning_report.h"
#include "io/report/checking/monitor_report.h"
#include "io/report/forecasting/predict_report.h"
#include "io/sweep_report.h"
#include "models/crowd_model.h"
#include "models/recording.h"

namespace crowdcheck::io {

struct PageHead {
  std::string subject;  // The file that the page is about.
  std::string command;  // The shell command that reproduces the page.
};

// The scenes, models and properties with which one row of a check was made.
struct CheckSetting {
  const Scene* scene = nullptr;
  const CrowdModel* model = nullptr;
  const Scene* baseline_scene = nullptr;
  const CrowdModel* baseline_model = nullptr;
  std::span<const logic::Property> properties;
};

struct CheckSource {
  std::function<CheckSetting(size_t row)> revisit;  // The result is valid until the next call.
  std::optional<int> threads;
  const std::atomic<bool>& interrupt;  // Once it is raised, no more runs are simulated for the page.
};

// A single check is a sweep without axes.
std::string check_page(const PageHead& head, const SweepReport& report, const CheckSource& source);

struct MonitorSource {
  // It opens the recording afresh, since states can only be visited in order.
  std::function<std::unique_ptr<Recording>()> open;
  std::span<const logic::Property> properties;  // One for each result.
  size_t states = 0;                            // The number of states that the properties needed.
  const Scene& scene;
  // The tracks that the recording was made from, after completion. Null for signals.
  const Tracks* tracks = nullptr;
  size_t first_frame = 0;
};
std::string monitor_page(const PageHead& head, const MonitorReport& report, const MonitorSource& source);

// `tracks` are those that the groups were found in.
std::string groups_page(const PageHead& head, const GroupsReport& report, Tracks tracks);

std::string plan_page(const PageHead& head, const PlanReport& report, const Scene& scene,
                      const planner::Situation& situation);

std::string predict_page(const PageHead& head, const PredictReport& report, const OccupancyMaps& occupancy,
                         const Scene& scene);

std::string evaluate_page(const PageHead& head, const EvaluateReport& report);

}  // namespace crowdcheck::io
