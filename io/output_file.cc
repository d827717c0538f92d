// Files that are written whole or not at all, and by one process at a time.

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <utility>

#include "io/file_system.h"
#include "io/files.h"
#include "io/inputs.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kBufferedBytes = size_t{1} << 16U;

// Makes a renaming outlast a power cut. The file is whole either way, so a file system that cannot is no error.
void sync_folder_of(const std::filesystem::path& file) {
  const int folder =
      open(file.has_parent_path() ? file.parent_path().c_str() : ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

bool is_still_at(int descriptor, const std::filesystem::path& path) {
  struct stat held {};
  struct stat named {};
  return fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 && held.st_ino == named.st_ino;
}

}  // namespace

FileClaim::FileClaim(const std::string& path) : lock_(follow_links(path)) {
  lock_.replace_filename("." + lock_.filename().string() + ".lock");
  // The last holder may remove the file between its opening and its locking here.
  do {
    if (descriptor_ >= 0) close(descriptor_);
    descriptor_ = open(lock_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (descriptor_ < 0) throw Error(fmt::format("cannot write '{}': {}", path, system_reason()));
    // Some cluster file systems have no locks, and there whole writes have to do.
    if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      close(descriptor_);
      throw Error(fmt::format("'{}' is in use by another crowdcheck", path));
    }
  } while (!is_still_at(descriptor_, lock_));
}

FileClaim::~FileClaim() {
  unlink(lock_.c_str());
  close(descriptor_);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  struct stat status {};
  const bool exists = path_ != "-" && stat(path_.c_str(), &status) == 0;
  if (exists && S_ISREG(status.st_mode) && Inputs::all().has(status)) {
    throw Error(fmt::format("cannot write '{}': it is one of the inputs", path_));
  }
  if (path_ == "-") {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (names_descriptor(path_) || (exists && !S_ISREG(status.st_mode))) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  } else if (exists ? access(path_.c_str(), W_OK) == 0 : errno == ENOENT && !path_.empty()) {
    open_temporary();
    if (exists) fchmod(descriptor_, status.st_mode & ACCESSPERMS);
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::open_temporary() {
  target_ = follow_links(path_);
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ = target_.parent_path() / fmt::format(".crowdcheck-{}-{}.part", getpid(), attempt);
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    if (descriptor_ < 0 && errno != EEXIST) fail();
  }
}

void OutputFile::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= kBufferedBytes) flush();
}

void OutputFile::flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) rest.remove_prefix(static_cast<size_t>(count));
  }
  buffer_.clear();
}

void OutputFile::commit() {
  flush();
  // Some file systems report a full disk only here, and a crash must not leave the new name on missing data.
  if (!target_.empty() && fsync(descriptor_) != 0) fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!target_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  if (!target_.empty()) sync_folder_of(target_);
}

void OutputFile::fail() const {
  const std::string reason = system_reason();
  throw Error(fmt::format("cannot write {}: {}", path_ == "-" ? "to standard output" : "'" + path_ + "'", reason));
}

}  // namespace crowdcheck::io
