// The record of which files have been read. It keeps an output from replacing an input, and it tells a checkpoint or a
// cached scene whether its inputs have changed.
#pragma once

#include <sys/stat.h>

#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

#include "base/error.h"
#include "io/files/column_table.h"

namespace crowdcheck::io {

// The inputs that a caller of the libraries holds in memory, by the names under which they are read as files.
using MemoryFile = std::variant<std::shared_ptr<const std::string>, std::shared_ptr<const ColumnTable>>;
using MemoryFiles = std::map<std::string, MemoryFile>;

// One input that has been read: a file, a file in memory, or one of the built-in library, whose path is "library:NAME".
struct LoggedInput {
  std::string path;
  std::string content_digest;  // It is of the decoded text or the bytes, and empty for a table in memory.
  bool is_text = true;
  std::shared_ptr<const ColumnTable> table = nullptr;

  // Returns the digest of any input. For a table in memory it is worked out here, which takes time.
  [[nodiscard]] std::string digest() const;

  friend bool operator==(const LoggedInput&, const LoggedInput&) = default;
};

// Lists the inputs that this thread reads while the log lives. Each is listed once, in the order of first reading.
// Logs may be nested, and an input then goes into all of them.
class InputLog {
 public:
  InputLog();
  InputLog(const InputLog&) = delete;
  InputLog& operator=(const InputLog&) = delete;
  ~InputLog();

  [[nodiscard]] const std::vector<LoggedInput>& inputs() const { return inputs_; }

  // The readers of files call these.
  static void record(const std::string& path, std::string_view contents, bool is_text);
  static void record(const LoggedInput& input);

 private:
  std::vector<LoggedInput> inputs_;
  InputLog* outer_;
};

// While this lives, the warnings about the decoding of the files that this thread reads are added to `warnings`, each
// once. Every job makes one before it reads anything. Of nested scopes, only the innermost receives a warning.
class DecodingWarningScope {
 public:
  explicit DecodingWarningScope(Warnings& warnings);
  DecodingWarningScope(const DecodingWarningScope&) = delete;
  DecodingWarningScope& operator=(const DecodingWarningScope&) = delete;
  ~DecodingWarningScope();

  // read_source() calls this.
  static void record(const std::string& warning);

 private:
  Warnings* outer_;
};

// While a scope lives, this thread reads `files` in place of the files of those names, and starts with no record of
// what has been read. So one call of a library may write a file that another call has read. Outside any scope, the
// record is that of the whole process.
class InputScope {
 public:
  explicit InputScope(MemoryFiles files = {});
  InputScope(const InputScope&) = delete;
  InputScope& operator=(const InputScope&) = delete;
  ~InputScope();

  static InputScope& current();

  // Returns null unless the path names a file in memory.
  [[nodiscard]] const MemoryFile* memory_file(const std::string& path) const;

  // Files are known by device and inode, so that no link or other spelling of a path hides one.
  void mark_as_read(const struct stat& file);
  [[nodiscard]] bool has_read(const struct stat& file);

 private:
  struct OfProcess {};
  explicit InputScope(OfProcess /*tag*/) {}

  // A new file may reuse the inode of a deleted one, so size and modification time are compared too.
  using FileIdentity = std::tuple<dev_t, ino_t, off_t, time_t, int64_t>;
  static FileIdentity identity_of(const struct stat& file);

  MemoryFiles memory_files_;
  InputScope* outer_ = nullptr;
  std::mutex mutex_;
  std::set<FileIdentity> files_read_;
};

}  // namespace crowdcheck::io
