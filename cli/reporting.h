// --report, for the commands that take it.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "cli/option_table.h"
#include "io/html/pages.h"

namespace crowdcheck::cli {

// So that a wrong path shows before the work and not after it. Throws Error.
void require_writable(const std::string& path);

// `-o a.bltl b.bltl` is a slip, and must not cost a file. Throws Error if the path has the extension of another kind of
// file than `format`, such as "SVG".
void require_name_fits(const std::string& path, std::string_view writer, std::string_view format);

class Reporting {
 public:
  // Adds --report to the current section.
  void declare(OptionTable& table);

  [[nodiscard]] bool is_asked_for() const { return !path_.empty(); }

  // Call it when the inputs have been read, and before the work. Throws Error if the page could not be written.
  void prepare(const std::string& program, std::string_view command, const OptionTable& table);

  // Writes the page, if one was asked for and this process is the one that writes files. The results are shown after
  // that, since a closed pipe ends the program, and also if it fails.
  void deliver(const std::function<std::string(const io::PageHead&)>& page, const std::function<void()>& show) const;

 private:
  std::string path_;
  io::PageHead head_;
};

}  // namespace crowdcheck::cli
