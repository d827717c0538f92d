#include "cli/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <optional>

#include "cli/host.h"
#include "cli/signals.h"
#include "io/files.h"

namespace crowdcheck::cli {
namespace {

bool console_is_silent = false;

std::string_view environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

void fall_silent() { console_is_silent = true; }

void print(std::string_view text) {
  if (console_is_silent) return;
  if (Host* host = current_host()) {
    host->output += text;
    return;
  }
  io::OutputFile output("-");
  output.write(text);
  output.commit();
}

void write_output(const std::string& path, const std::function<void(const WritePiece&)>& produce) {
  if (console_is_silent) return;
  // Only a file has something to clean up. A write to a full pipe would wait without seeing the flag.
  std::optional<InterruptFlag> interrupt;
  if (path != "-") interrupt.emplace();
  io::OutputFile file(path);
  produce([&](std::string_view text) {
    if (interrupt && interrupt->raised()) throw Interrupted();
    file.write(text);
  });
  file.commit();
}

void print_aside(std::string_view text) {
  if (!console_is_silent) std::fwrite(text.data(), 1, text.size(), stderr);
}

void print_error(std::string_view cause) { print_aside(fmt::format("error: {}\n", cause)); }

void print_warnings(const Warnings& warnings, std::string_view about) {
  for (const std::string& warning : warnings) {
    const std::string text = fmt::format("{}{}{}", about, about.empty() ? "" : ": ", warning);
    if (Host* host = current_host()) {
      host->warnings.push_back(text);
    } else {
      print_aside(fmt::format("warning: {}\n", text));
    }
  }
}

bool is_terminal(int descriptor) {
  return current_host() == nullptr && isatty(descriptor) == 1 && environment_variable("TERM") != "dumb";
}

bool wants_colour() { return is_terminal(STDOUT_FILENO) && environment_variable("NO_COLOR").empty(); }

}  // namespace crowdcheck::cli
