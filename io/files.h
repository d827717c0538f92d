// The one way in for text, and the one way out for files.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "base/error.h"

namespace crowdcheck::io {

// Reads and decodes a file, pipe or device; "-" is standard input. The source is named by `path` as given.
// Throws Error for a missing, unreadable, binary or oversized file and for a directory.
std::shared_ptr<const Source> read_source(const std::string& path);

// A text that came from no file, such as an option's value.
std::shared_ptr<const Source> make_source(std::string name, std::string text);

// A file that is written whole or not at all: nothing appears at its path until commit(). Devices and pipes are
// written directly, and "-" is standard output. Every member throws Error with the path and the system's reason.
class OutputFile {
 public:
  // Refuses a file that read_source() has read in this process, so construct it after reading the inputs.
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();  // Discards what was not committed.

  void write(std::string_view text);
  void commit();

 private:
  void open_temporary();
  void flush();
  [[noreturn]] void fail() const;

  std::string path_;
  std::filesystem::path target_;     // `path_` with its links followed; empty when writing directly.
  std::filesystem::path temporary_;  // Beside the target.
  int descriptor_ = -1;
  std::string buffer_;
};

}  // namespace crowdcheck::io
