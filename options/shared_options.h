// The groups of options that several jobs take. Each function binds its options to the fields of a part of a request.
// The help of an option ends with its default, in brackets.
#pragma once

#include <string>
#include <string_view>

#include "app/checking/statistics_request.h"
#include "app/common/outputs.h"
#include "app/common/property_request.h"
#include "app/common/run_settings.h"
#include "app/common/scene_request.h"
#include "app/forecasting/fit.h"
#include "app/planning/planner_request.h"
#include "app/scenes/run_selection.h"
#include "options/option_table.h"

namespace crowdcheck::options {

// Every job takes these, so that a script can pass them to any command.
void declare_settings(OptionTable& table, app::RunSettings& settings, bool& json,
                      const std::string& threads_help = "Use at most this many threads (one for each core)");

void declare_scene(OptionTable& table, app::SceneRequest& scene);
void declare_track_reading(OptionTable& table, io::TrackOptions& reading);
void declare_properties(OptionTable& table, app::PropertyRequest& properties);
void declare_statistics(OptionTable& table, app::StatisticsRequest& statistics);

// `scene` describes the first positional argument, and `default_deadline` is for the help.
void declare_planner(OptionTable& table, app::PlannerRequest& planner, const OptionSpec& scene,
                     std::string_view default_deadline);

// The second form is for training, which has no protocol and no model.
void declare_recordings(OptionTable& table, app::RecordingsRequest& recordings, ForecastProtocol& protocol);
void declare_recordings(OptionTable& table, app::RecordingsRequest& recordings);

// These add to the current section of the help.
void declare_page(OptionTable& table, app::PageRequest& page);
void declare_unfamiliarity_warning(OptionTable& table, bool& flag);
void declare_run_selection(OptionTable& table, app::RunSelection& run);
void declare_parameter_search(OptionTable& table, app::ParameterSearch& search);

}  // namespace crowdcheck::options
