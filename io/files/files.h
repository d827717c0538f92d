// Reads input files and writes output files. All other code goes through these functions, so that text is always
// decoded in one way and outputs are always written atomically.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "base/error.h"

namespace crowdcheck::io {

// Reads and decodes a file, pipe or device; "-" is standard input. The source is named by `path` as given. A JuPedSim
// database is converted by jupedsim_database_to_text(). Throws Error for a missing, unreadable, binary or oversized
// file, and for a directory. A warning about its code page goes to the DecodingWarningScope of io/files/inputs.h.
std::shared_ptr<const Source> read_source(const std::string& path);

// Like read_source(), but returns the bytes undecoded.
std::string read_binary(const std::string& path);

// Wraps a text that came from no file, such as an option's value.
std::shared_ptr<const Source> make_source(std::string name, std::string text);

// Reads a regular file that the program itself maintains, such as a checkpoint. It does not count as an input, so it
// may be overwritten. Returns nothing if the file does not exist.
std::optional<std::string> read_state_file(const std::string& path);

// Whether two paths lead to one file, which need not exist yet.
bool is_same_file(const std::string& one, const std::string& other);

// An exclusive lock on a path, which no other process can take while this object lives. The lock is held on a hidden
// file beside the path, because writing replaces the file itself. A lock file left by a killed process locks nothing.
class FileLock {
 public:
  explicit FileLock(const std::string& path);  // Throws Error.
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  std::filesystem::path lock_path_;
  int descriptor_ = -1;
};

// Writes a file atomically: nothing appears at its path until commit(). Devices and pipes are written directly, and "-"
// is standard output. Every member throws Error with the path and the system's reason.
class OutputFile {
 public:
  // Refuses a file that has been read as an input in the current InputScope, so construct it after reading the inputs.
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
  std::filesystem::path temporary_;  // It is in the same folder as the target.
  int descriptor_ = -1;
  std::string buffer_;
};

}  // namespace crowdcheck::io
