// One of the program's commands. To add one, write its file and list it in program.cc.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/option_table.h"

namespace crowdcheck::cli {

enum class ExitCode { kDone = 0, kFails = 1, kBadInput = 2, kUndecided = 3, kInterrupted = 130 };

struct CommandHelp {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;  // What follows the command's name.
};

class Command {
 public:
  virtual ~Command() = default;

  [[nodiscard]] virtual CommandHelp help() const = 0;

  // Binds the arguments to the command's own members.
  virtual void declare(OptionTable& table) = 0;

  // `program` is the name that the user called it by, and `table` is filled in by now. Throws Error.
  virtual ExitCode run(const std::string& program, const OptionTable& table) = 0;
};

std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_simulate_command();
std::unique_ptr<Command> make_monitor_command();
std::unique_ptr<Command> make_track_command();
std::unique_ptr<Command> make_groups_command();
std::unique_ptr<Command> make_anomalies_command();
std::unique_ptr<Command> make_predict_command();
std::unique_ptr<Command> make_evaluate_command();
std::unique_ptr<Command> make_fit_command();
std::unique_ptr<Command> make_train_command();
std::unique_ptr<Command> make_plan_command();
std::unique_ptr<Command> make_trial_command();
std::unique_ptr<Command> make_convert_command();
std::unique_ptr<Command> make_info_command();
std::unique_ptr<Command> make_draw_command();
std::unique_ptr<Command> make_render_command();
std::unique_ptr<Command> make_bench_command();

}  // namespace crowdcheck::cli
