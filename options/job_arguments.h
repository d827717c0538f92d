// The options of the jobs that the libraries offer as well as the command line. The other jobs declare theirs in
// cli/commands/.
//
// Each struct holds a job's request, and the options that only say how its results are shown. declare() binds a table
// to them. Once the table is filled, complete() checks those options against the request, and adds what the request
// needs to know of the command, where `program` is the name by which the program was called. It throws Error.
#pragma once

#include <string>

#include "app/checking/check.h"
#include "app/checking/monitor.h"
#include "app/forecasting/predict.h"
#include "app/planning/plan.h"
#include "app/recordings/groups.h"
#include "options/option_table.h"

namespace crowdcheck::options {

struct CheckArguments {
  static constexpr const char* kCommand = "check";
  app::CheckRequest request;
  bool json = false;
  bool csv = false;

  void declare(OptionTable& table);
  void complete(const OptionTable& table, const std::string& program);
};

// These are the options of `check` that make sense for a model without a scene.
struct ModelCheckArguments {
  static constexpr const char* kCommand = "check";
  app::ModelCheckRequest request;
  bool json = false;

  void declare(OptionTable& table);
  void complete(const OptionTable& /*table*/, const std::string& /*program*/) {}
};

// A library reads a scene with these when its Scene object is made, and checks properties against it without sampling.
struct SceneArguments {
  static constexpr const char* kCommand = "load";
  app::RunSettings settings;
  app::SceneRequest request;
  bool json = false;

  void declare(OptionTable& table);
  void complete(const OptionTable& /*table*/, const std::string& /*program*/) {}
};

struct MonitorArguments {
  static constexpr const char* kCommand = "monitor";
  app::MonitorRequest request;
  bool json = false;

  void declare(OptionTable& table);
  void complete(const OptionTable& table, const std::string& program);
};

struct GroupsArguments {
  static constexpr const char* kCommand = "groups";
  app::GroupsRequest request;
  bool json = false;

  void declare(OptionTable& table);
  void complete(const OptionTable& table, const std::string& program);
};

struct PredictArguments {
  static constexpr const char* kCommand = "predict";
  app::PredictRequest request;
  bool json = false;

  void declare(OptionTable& table);
  void complete(const OptionTable& table, const std::string& program);
};

struct PlanArguments {
  static constexpr const char* kCommand = "plan";
  app::PlanRequest request;
  bool json = false;
  bool stream = false;

  void declare(OptionTable& table);
  void complete(const OptionTable& table, const std::string& program);
};

}  // namespace crowdcheck::options
