#include "cli/reporting.h"

#include <fmt/core.h>

#include <filesystem>

#include "base/text.h"
#include "cli/checking.h"
#include "io/files.h"

namespace crowdcheck::cli {
namespace {

// As words of a shell, each after a space.
std::string words_of(const Option& option) {
  std::string words;
  for (const std::string& text : option.given) {
    if (option.spec.is_positional()) {
      words += ' ' + shell_quoted(text.size() > 1 && text.starts_with('-') ? "./" + text : text);
    } else {
      words += ' ' + option.spec.name() + (option.spec.value.empty() ? "" : ' ' + shell_quoted(text));
    }
  }
  return words;
}

}  // namespace

// To open a pipe twice would end its reader.
void require_writable(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_other(path, error)) const io::OutputFile discarded(path);
}

void require_name_fits(const std::string& path, std::string_view writer, std::string_view format) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (extension == "." + lower_case(format) || (extension == ".txt" && format == "CSV")) return;
  for (const char* known : {".bltl", ".yaml", ".yml", ".json", ".ndjson", ".csv", ".txt", ".sqlite", ".sqlite3", ".xml",
                            ".wkt", ".pgm", ".png", ".jpg", ".jpeg", ".svg", ".pdf", ".eps", ".html"}) {
    if (extension != known) continue;
    throw Error(fmt::format("{} writes {}, which is not what the name {} promises", writer, format, path));
  }
}

void Reporting::declare(OptionTable& table) {
  table.add({"--report", "FILE", "Also write the results as an HTML page, with pictures"}, path_);
}

void Reporting::prepare(const std::string& program, std::string_view command, const OptionTable& table) {
  if (!is_asked_for()) return;
  if (path_ == "-") throw Error("standard output is for the results, so --report needs a file");
  require_name_fits(path_, "--report", "HTML");
  std::string positional;
  std::string named;
  for (OptionTable copy = table; const Option& option : copy.options()) {
    (option.spec.is_positional() ? positional : named) += words_of(option);
    if (option.given.empty()) continue;
    const std::string name = option.spec.name();
    const bool is_written = name == "--output" || name == "--occupancy";
    if (is_written && io::is_same_file(option.given.front(), path_)) {
      throw Error(fmt::format("--report and {} need a file each", name));
    }
    if (!option.spec.is_positional() || !head_.subject.empty()) continue;
    head_.subject = std::filesystem::path(option.given.front()).filename();
    if (option.given.size() > 1) head_.subject += fmt::format(" and {} more", option.given.size() - 1);
  }
  head_.command = fmt::format("{} {}{}{}", shell_quoted(program), command, positional, named);
  if (Checking::is_lead()) require_writable(path_);
}

void Reporting::deliver(const std::function<std::string(const io::PageHead&)>& page,
                        const std::function<void()>& show) const {
  try {
    if (is_asked_for() && Checking::is_lead()) {
      const std::string text = page(head_);
      io::OutputFile file(path_);
      file.write(text);
      file.commit();
    }
  } catch (...) {
    show();
    throw;
  }
  show();
}

}  // namespace crowdcheck::cli
