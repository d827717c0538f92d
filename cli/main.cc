#include <array>
#include <exception>
#include <new>
#include <string>
#include <vector>

#include "base/error.h"
#include "cli/command_line.h"
#include "cli/console.h"
#include "cli/signals.h"

int main(int argc, char** argv) {
  namespace cli = crowdcheck::cli;
  cli::handle_signals();
  try {
    const std::array commands = {cli::make_check_command(), cli::make_simulate_command(), cli::make_monitor_command(),
                                 cli::make_track_command(), cli::make_groups_command(),   cli::make_plan_command(),
                                 cli::make_trial_command(), cli::make_bench_command()};
    return static_cast<int>(cli::run_command_line(commands, std::vector<std::string>(argv, argv + argc)));
  } catch (const cli::Interrupted&) {
    return static_cast<int>(cli::ExitCode::kInterrupted);
  } catch (const crowdcheck::Error& error) {
    cli::print_error(error.what());
  } catch (const std::bad_alloc&) {
    cli::print_error("out of memory");
  } catch (const std::exception& error) {
    cli::print_error(std::string("something unforeseen went wrong: ") + error.what());
  }
  return static_cast<int>(cli::ExitCode::kBadInput);
}
