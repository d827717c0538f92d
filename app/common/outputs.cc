#include "app/common/outputs.h"

#include <fmt/core.h>

#include <filesystem>
#include <optional>

#include "base/text/text.h"
#include "io/files/files.h"

namespace crowdcheck::app {

void write_output(const std::string& path, JobContext& context, const std::function<void(const WritePiece&)>& produce) {
  // Only a file has something to clean up. A write to a full pipe would wait without seeing the flag.
  std::optional<InterruptScope> interrupt;
  if (path != "-") interrupt.emplace(context);
  io::OutputFile file(path);
  produce([&](std::string_view text) {
    if (interrupt) interrupt->throw_if_interrupted();
    file.write(text);
  });
  file.commit();
}

void write_file(const std::string& path, std::string_view text) {
  io::OutputFile file(path);
  file.write(text);
  file.commit();
}

void require_writable(const std::string& path) {
  // A pipe is left alone, because opening and closing it would end its reader.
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

void validate(const PageRequest& page, std::initializer_list<NamedOutput> other_outputs) {
  if (!page.is_wanted()) return;
  if (page.path == "-") throw Error("standard output is for the results, so --report needs a file");
  require_name_fits(page.path, "--report", "HTML");
  for (const auto& [option, path] : other_outputs) {
    if (path.empty() || !io::is_same_file(path, page.path)) continue;
    throw Error(fmt::format("--report and {} need a file each", option));
  }
}

void require_writable(const PageRequest& page, std::initializer_list<NamedOutput> other_outputs) {
  validate(page, other_outputs);
  if (page.is_wanted()) require_writable(page.path);
}

}  // namespace crowdcheck::app
