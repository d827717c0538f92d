#include "cli/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "app/common/outputs.h"

namespace crowdcheck::cli {
namespace {

bool console_is_silent = false;

std::string_view environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

void silence_console() { console_is_silent = true; }

void print(std::string_view text) {
  if (!console_is_silent) app::write_file("-", text);
}

void print_status(std::string_view text) {
  if (!console_is_silent) std::fwrite(text.data(), 1, text.size(), stderr);
}

void print_error(std::string_view cause) { print_status(fmt::format("error: {}\n", cause)); }

void print_warning(std::string_view warning) { print_status(fmt::format("warning: {}\n", warning)); }

bool is_terminal(int descriptor) { return isatty(descriptor) == 1 && environment_variable("TERM") != "dumb"; }

bool wants_colour() { return is_terminal(STDOUT_FILENO) && environment_variable("NO_COLOR").empty(); }

}  // namespace crowdcheck::cli
