#include "cli/program.h"

#include <array>
#include <exception>
#include <iterator>
#include <new>

#include "base/error.h"
#include "checker/cluster/cluster.h"
#include "cli/command_line.h"
#include "cli/console.h"
#include "cli/signals.h"

namespace crowdcheck::cli {

std::vector<std::unique_ptr<Command>> all_commands() {
  std::array commands = {make_check_command(),   make_simulate_command(), make_monitor_command(),
                         make_track_command(),   make_groups_command(),   make_anomalies_command(),
                         make_predict_command(), make_evaluate_command(), make_fit_command(),
                         make_train_command(),   make_plan_command(),     make_trial_command(),
                         make_convert_command(), make_info_command(),     make_draw_command(),
                         make_render_command(),  make_bench_command()};
  return {std::move_iterator(commands.begin()), std::move_iterator(commands.end())};
}

ExitCode run_program(std::span<const std::string> words) { return run_command_line(all_commands(), words); }

Exit exit_of(const std::function<ExitCode()>& work) {
  try {
    return {work(), ""};
  } catch (const Interrupted&) {
    return {ExitCode::kInterrupted, ""};
  } catch (const checker::FollowerInterrupted&) {
    return {ExitCode::kInterrupted, ""};
  } catch (const checker::Dismissed&) {
    return {ExitCode::kDone, ""};
  } catch (const Error& error) {
    return {ExitCode::kBadInput, error.what()};
  } catch (const std::bad_alloc&) {
    return {ExitCode::kBadInput, "out of memory"};
  } catch (const std::exception& error) {
    return {ExitCode::kBadInput, std::string("something unforeseen went wrong: ") + error.what()};
  }
}

int run_main(std::span<const std::string> words) {
  handle_signals();
  const Exit exit = exit_of([&] { return run_program(words); });
  if (!exit.error.empty()) print_error(exit.error);
  return static_cast<int>(exit.code);
}

Membership& membership() {
  static Membership own;
  return own;
}

}  // namespace crowdcheck::cli
