// Implements OutputFile and FileLock, which write files atomically and by one process at a time.

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <functional>
#include <utility>

#include "io/files/file_system.h"
#include "io/files/files.h"
#include "io/files/inputs.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kBufferedBytes = size_t{1} << 16U;

std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

// Makes a rename survive a power cut. The file is complete either way, so failure here is not an error.
void sync_folder_of(const std::filesystem::path& file) {
  const int folder = open(folder_of(file).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

bool descriptor_matches_path(int descriptor, const std::filesystem::path& path) {
  struct stat held {};
  struct stat named {};
  return fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 && held.st_ino == named.st_ino;
}

bool is_standard_output(int descriptor) {
  struct stat one {};
  struct stat other {};
  return fstat(descriptor, &one) == 0 && fstat(STDOUT_FILENO, &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

// While it lives, this thread's write to a closed pipe fails with EPIPE and does not end the process.
class SigpipeBlocker {
 public:
  SigpipeBlocker() {
    sigemptyset(&sigpipe_set_);
    sigaddset(&sigpipe_set_, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &sigpipe_set_, &previous_mask_);
  }
  SigpipeBlocker(const SigpipeBlocker&) = delete;
  SigpipeBlocker& operator=(const SigpipeBlocker&) = delete;
  ~SigpipeBlocker() {
    const timespec no_wait{};
    sigtimedwait(&sigpipe_set_, nullptr, &no_wait);
    pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
  }

 private:
  sigset_t sigpipe_set_{};
  sigset_t previous_mask_{};
};

std::string proc_path_of(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

// Opens a file without a name, so that a killed process leaves nothing behind. Returns -1 if the file system has no
// such files, or if the file could not be given a name later.
int open_unnamed_temporary(const std::filesystem::path& file) {
  const int descriptor = open(folder_of(file).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, DEFFILEMODE);
  if (descriptor < 0 || access(proc_path_of(descriptor).c_str(), F_OK) == 0) return descriptor;
  close(descriptor);
  return -1;
}

// Calls `create` with hidden names until one is free, and returns that name. Returns an empty path if `create` fails
// for any other reason.
std::filesystem::path create_hidden_temporary(const std::filesystem::path& file,
                                              const std::function<bool(const char*)>& create) {
  for (int attempt = 0;; ++attempt) {
    std::filesystem::path part = folder_of(file) / fmt::format(".crowdcheck-{}-{}.part", getpid(), attempt);
    if (create(part.c_str())) return part;
    if (errno != EEXIST) return {};
  }
}

}  // namespace

FileLock::FileLock(const std::string& path) : lock_path_(follow_links(path)) {
  lock_path_.replace_filename("." + lock_path_.filename().string() + ".lock");
  // The last holder may remove the file between its opening and its locking here.
  do {
    if (descriptor_ >= 0) close(descriptor_);
    descriptor_ = open(lock_path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (descriptor_ < 0) throw Error(fmt::format("cannot write '{}': {}", path, errno_message()));
    // Some cluster file systems have no locks. There, atomic writes are the only protection.
    if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      close(descriptor_);
      throw Error(fmt::format("'{}' is in use by another crowdcheck", path));
    }
  } while (!descriptor_matches_path(descriptor_, lock_path_));
}

FileLock::~FileLock() {
  unlink(lock_path_.c_str());
  close(descriptor_);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  struct stat status {};
  const bool exists = path_ != "-" && stat(path_.c_str(), &status) == 0;
  if (exists && S_ISREG(status.st_mode) && InputScope::current().has_read(status)) {
    throw Error(fmt::format("cannot write '{}': it is one of the inputs", path_));
  }
  if (path_ == "-") {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (is_descriptor_path(path_) || (exists && !S_ISREG(status.st_mode))) {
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
  descriptor_ = open_unnamed_temporary(target_);
  if (descriptor_ >= 0) return;
  temporary_ = create_hidden_temporary(target_, [&](const char* name) {
    descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    return descriptor_ >= 0;
  });
}

void OutputFile::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= kBufferedBytes) flush();
}

void OutputFile::flush() {
  // A closed standard output may end the process silently, as is usual with `head`. Any other closed pipe loses output
  // that was asked for, and must give an error.
  std::optional<SigpipeBlocker> held;
  if (target_.empty() && path_ != "-" && !is_standard_output(descriptor_)) held.emplace();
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
  if (!target_.empty() && temporary_.empty()) {
    // linkat() cannot replace a file, so the data gets a hidden name first and is then renamed.
    temporary_ = create_hidden_temporary(target_, [&](const char* name) {
      return linkat(AT_FDCWD, proc_path_of(descriptor_).c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
    if (temporary_.empty()) fail();
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!target_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  if (!target_.empty()) sync_folder_of(target_);
}

void OutputFile::fail() const {
  const std::string reason = errno_message();
  throw Error(fmt::format("cannot write {}: {}", path_ == "-" ? "to standard output" : "'" + path_ + "'", reason));
}

}  // namespace crowdcheck::io
