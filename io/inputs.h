// The record of what has been read, which keeps an output from replacing an input.
#pragma once

#include <sys/stat.h>

#include <algorithm>
#include <mutex>
#include <set>
#include <tuple>

#include "io/digest.h"
#include "io/files.h"

namespace crowdcheck::io {

// The files read so far, by device and inode, so that no link or other spelling of a path hides one.
class Inputs {
 public:
  static Inputs& all() {
    static Inputs inputs;
    return of_scope != nullptr ? *of_scope : inputs;
  }
  static inline thread_local Inputs* of_scope = nullptr;
  const std::map<std::string, std::string>* texts = nullptr;

  void add(const struct stat& file) {
    const std::scoped_lock lock(mutex_);
    files_.insert(identity(file));
  }
  bool has(const struct stat& file) {
    const std::scoped_lock lock(mutex_);
    return files_.contains(identity(file));
  }

  void start_log() {
    const std::scoped_lock lock(mutex_);
    log_.emplace();
  }
  void log(const std::string& path, std::string_view text, bool is_text = true) {
    const std::scoped_lock lock(mutex_);
    if (!log_) return;
    LoggedInput input = {path, digest_of(text), is_text};
    if (std::ranges::count(*log_, input) == 0) log_->push_back(std::move(input));
  }
  std::vector<LoggedInput> logged() {
    const std::scoped_lock lock(mutex_);
    return log_.value_or(std::vector<LoggedInput>());
  }

 private:
  // The inode of a deleted file goes to a new one, which its size and time tell apart.
  using Identity = std::tuple<dev_t, ino_t, off_t, time_t, int64_t>;
  static Identity identity(const struct stat& file) {
    return {file.st_dev, file.st_ino, file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec};
  }

  std::mutex mutex_;
  std::set<Identity> files_;
  std::optional<std::vector<LoggedInput>> log_;
};

}  // namespace crowdcheck::io
