// Results as one HTML page each, which needs no other file. docs/guides/reports.md says what they show.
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
  std::string subject;  // The file that it is about.
  std::string command;  // For a shell.
};

// What one row of a check was made with.
struct CheckSetting {
  const Scene* scene = nullptr;
  const CrowdModel* model = nullptr;
  const Scene* baseline_scene = nullptr;
  const CrowdModel* baseline_model = nullptr;
  std::span<const logic::Property> properties;
};

struct CheckSource {
  std::function<CheckSetting(size_t row)> revisit;  // The answer is valid until the next call.
  std::optional<int> threads;
  const std::atomic<bool>& interrupt;  // Once it is raised, no more runs are simulated for the page.
};

// A single check is a sweep without axes.
std::string check_page(const PageHead& head, const SweepReport& report, const CheckSource& source);

struct MonitorSource {
  std::function<std::unique_ptr<Recording>()> open;  // Afresh, since states are visited in order.
  std::span<const logic::Property> properties;       // One for each result.
  size_t states = 0;                                 // As many as they needed.
  const Scene& scene;
  const Tracks* tracks = nullptr;  // From completed_tracks(). Null for signals.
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
