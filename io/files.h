// The one way in for text, and the one way out for files.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace crowdcheck::io {

// Reads and decodes a file, pipe or device; "-" is standard input. The source is named by `path` as given.
// A JuPedSim database comes as the text that jupedsim_text() makes of it.
// Throws Error for a missing, unreadable, binary or oversized file and for a directory.
std::shared_ptr<const Source> read_source(const std::string& path);

// The same for the bytes of a file that need not be text.
std::string read_binary(const std::string& path);

// A text that came from no file, such as an option's value.
std::shared_ptr<const Source> make_source(std::string name, std::string text);

// A file that read_source() has read, or one of the built-in library, whose path is "library:NAME".
struct LoggedInput {
  std::string path;
  std::string digest;  // Of the decoded text.
  bool is_text = true;

  friend bool operator==(const LoggedInput&, const LoggedInput&) = default;
};

// While it lives, this thread reads `texts` in place of the files of those names, and keeps its own record and log of
// inputs. So one call of a library is not bound by what another has read. `texts` outlives it.
class FileScope {
 public:
  explicit FileScope(const std::map<std::string, std::string>& texts);
  FileScope(const FileScope&) = delete;
  FileScope& operator=(const FileScope&) = delete;
  ~FileScope();

 private:
  struct Own;
  std::unique_ptr<Own> own_;
};

// The log is of the whole process. It has each input once, in the order of first reading since it was started.
void start_input_log();
std::vector<LoggedInput> input_log();

// The bytes of a regular file that the program itself keeps up to date, and so may write again. Absent if there is
// none.
std::optional<std::string> read_own_file(const std::string& path);

// Whether two paths lead to one file, which need not exist yet.
bool is_same_file(const std::string& one, const std::string& other);

// While it lives, no other process gets one for the same path. It is held on a hidden file beside that path, since
// writing replaces a file; one that a killed process has left behind holds nothing.
class FileClaim {
 public:
  explicit FileClaim(const std::string& path);  // Throws Error.
  FileClaim(const FileClaim&) = delete;
  FileClaim& operator=(const FileClaim&) = delete;
  ~FileClaim();

 private:
  std::filesystem::path lock_;
  int descriptor_ = -1;
};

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
