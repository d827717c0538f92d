#include "io/files/inputs.h"

#include <algorithm>
#include <utility>

#include "base/text/text.h"
#include "io/files/digest.h"

namespace crowdcheck::io {
namespace {

thread_local InputLog* innermost_log = nullptr;
thread_local InputScope* innermost_scope = nullptr;
thread_local Warnings* innermost_decoding_warnings = nullptr;

}  // namespace

std::string LoggedInput::digest() const {
  return table ? digest_of(decode_text(table_as_csv(*table)).value_or("")) : content_digest;
}

InputLog::InputLog() : outer_(std::exchange(innermost_log, this)) {}

InputLog::~InputLog() { innermost_log = outer_; }

void InputLog::record(const std::string& path, std::string_view contents, bool is_text) {
  if (innermost_log != nullptr) record({path, digest_of(contents), is_text});
}

void InputLog::record(const LoggedInput& input) {
  for (InputLog* log = innermost_log; log != nullptr; log = log->outer_) {
    if (std::ranges::count(log->inputs_, input) == 0) log->inputs_.push_back(input);
  }
}

DecodingWarningScope::DecodingWarningScope(Warnings& warnings)
    : outer_(std::exchange(innermost_decoding_warnings, &warnings)) {}

DecodingWarningScope::~DecodingWarningScope() { innermost_decoding_warnings = outer_; }

void DecodingWarningScope::record(const std::string& warning) {
  Warnings* warnings = innermost_decoding_warnings;
  if (warnings != nullptr && std::ranges::count(*warnings, warning) == 0) warnings->push_back(warning);
}

InputScope::InputScope(MemoryFiles files)
    : memory_files_(std::move(files)), outer_(std::exchange(innermost_scope, this)) {}

InputScope::~InputScope() { innermost_scope = outer_; }

InputScope& InputScope::current() {
  static InputScope of_process{OfProcess()};
  return innermost_scope != nullptr ? *innermost_scope : of_process;
}

const MemoryFile* InputScope::memory_file(const std::string& path) const {
  const auto found = memory_files_.find(path);
  return found != memory_files_.end() ? &found->second : nullptr;
}

void InputScope::mark_as_read(const struct stat& file) {
  const std::scoped_lock lock(mutex_);
  files_read_.insert(identity_of(file));
}

bool InputScope::has_read(const struct stat& file) {
  const std::scoped_lock lock(mutex_);
  return files_read_.contains(identity_of(file));
}

InputScope::FileIdentity InputScope::identity_of(const struct stat& file) {
  return {file.st_dev, file.st_ino, file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec};
}

}  // namespace crowdcheck::io
