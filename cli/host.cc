#include "cli/host.h"

#include <utility>

#include "cli/command_line.h"
#include "cli/program.h"
#include "io/files.h"

namespace crowdcheck::cli {
namespace {

thread_local Host* host_of_thread = nullptr;

class Hosting {
 public:
  explicit Hosting(Host& host) : outer_(std::exchange(host_of_thread, &host)), files_(host.texts) {}
  Hosting(const Hosting&) = delete;
  Hosting& operator=(const Hosting&) = delete;
  ~Hosting() { host_of_thread = outer_; }

 private:
  Host* outer_;
  io::FileScope files_;
};

ExitCode run_for(Host& host, std::span<const std::unique_ptr<Command>> commands) {
  std::vector<std::string> words = {"crowdcheck"};
  words.insert(words.end(), host.words.begin(), host.words.end());
  const Hosting hosting(host);
  return run_command_line(commands, words);
}

}  // namespace

ExitCode Host::run() { return run_for(*this, all_commands()); }

ExitCode Host::run(std::unique_ptr<Command> command) { return run_for(*this, {&command, 1}); }

Host* current_host() { return host_of_thread; }

}  // namespace crowdcheck::cli
