#include "io/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <mutex>
#include <set>
#include <system_error>
#include <tuple>
#include <utility>

#include "base/text.h"
#include "io/digest.h"
#include "io/jupedsim/text.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kLargestFileBytes = size_t{2} << 30U;
constexpr size_t kChunkBytes = size_t{1} << 16U;

}  // namespace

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

namespace {

std::string system_reason() { return lower_case(std::generic_category().message(errno)); }

[[noreturn]] void cannot_read(const std::string& path, std::string_view reason) {
  throw Error(fmt::format("cannot read '{}': {}", path, reason));
}

std::string_view not_text_reason(std::string_view start) {
  if (start.starts_with("PK\x03\x04")) return "it is a workbook or a zip archive, not text; save the table as CSV";
  if (start.starts_with("\x89PNG") || start.starts_with("P5")) {
    return "it is a picture, not text; for a map, name the YAML file that says where it lies";
  }
  if (start.starts_with("\x1F\x8B")) return "it is compressed, not text; unpack it first";
  return "it is not text in UTF-8, UTF-16 or Windows-1252";
}

enum class Reading { kInput, kBinaryInput, kOwnFile };

std::string read_bytes(const std::string& path, Reading reading) {
  if (const auto* texts = Inputs::all().texts; texts != nullptr && texts->contains(path)) {
    // The text may have come from that file, which an output must then not replace.
    if (struct stat origin{}; stat(path.c_str(), &origin) == 0) Inputs::all().add(origin);
    return texts->at(path);
  }
  const auto close = [](FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<FILE, decltype(close)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"), close);
  struct stat status {};
  if (!file || fstat(fileno(file.get()), &status) != 0) cannot_read(path, system_reason());
  if (S_ISDIR(status.st_mode)) cannot_read(path, "it is a directory");
  if (S_ISREG(status.st_mode) && reading != Reading::kOwnFile) Inputs::all().add(status);

  std::string bytes;
  const auto check_size = [&](size_t size) {
    if (size > kLargestFileBytes) cannot_read(path, fmt::format("it is larger than {} GiB", kLargestFileBytes >> 30U));
  };
  check_size(static_cast<size_t>(status.st_size));
  bytes.reserve(static_cast<size_t>(status.st_size));
  std::array<char, kChunkBytes> chunk{};
  while (const size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    check_size(bytes.size() + count);
    bytes.append(chunk.data(), count);
    // No text has this, so a video or an endless device need not be read to its end.
    const bool binary = std::string_view(chunk.data(), count).find(std::string_view("\0\0\0", 3)) != std::string::npos;
    if (binary && reading == Reading::kInput && !is_sqlite(bytes)) cannot_read(path, not_text_reason(bytes));
  }
  if (std::ferror(file.get()) != 0) cannot_read(path, system_reason());
  return bytes;
}

// Names for descriptors that are open already. Renaming over what they lead to would undo the shell's `>>`.
bool names_descriptor(std::string_view path) {
  return path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
}

// Unlike canonical(), this also follows a link to a file that does not exist yet.
std::filesystem::path follow_links(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && std::filesystem::is_symlink(path, error); ++links) {
    path = path.parent_path() / std::filesystem::read_symlink(path, error);
  }
  return path;
}

void refuse_open_database(const std::string& path) {
  std::error_code error;
  const uintmax_t logged = std::filesystem::file_size(follow_links(path).string() + "-wal", error);
  if (!error && logged > 0) cannot_read(path, "some of its rows are still in its -wal file; close the database first");
}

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

std::shared_ptr<const Source> read_source(const std::string& path) {
  std::string bytes = read_bytes(path, Reading::kInput);
  std::string name = path == "-" ? "standard input" : path;
  const std::string_view reason = not_text_reason(bytes);
  const bool is_database = is_sqlite(bytes);
  if (is_database) refuse_open_database(path);
  std::optional<std::string> text = is_database ? jupedsim_text(name, std::move(bytes)) : decode_text(std::move(bytes));
  if (!text) cannot_read(path, reason);
  Inputs::all().log(path, *text);
  return std::make_shared<const Source>(Source{std::move(name), std::move(*text)});
}

std::string read_binary(const std::string& path) {
  std::string bytes = read_bytes(path, Reading::kBinaryInput);
  Inputs::all().log(path, bytes, false);
  return bytes;
}

std::shared_ptr<const Source> make_source(std::string name, std::string text) {
  std::optional<std::string> decoded = decode_text(std::move(text));
  if (!decoded) throw Error(fmt::format("{}: the text has control characters in it", name));
  if (name.starts_with("library:")) Inputs::all().log(name, *decoded);
  return std::make_shared<const Source>(Source{std::move(name), std::move(*decoded)});
}

struct FileScope::Own {
  Inputs inputs;
  Inputs* outer = Inputs::of_scope;
};

FileScope::FileScope(const std::map<std::string, std::string>& texts) : own_(std::make_unique<Own>()) {
  own_->inputs.texts = &texts;
  Inputs::of_scope = &own_->inputs;
}

FileScope::~FileScope() { Inputs::of_scope = own_->outer; }

void start_input_log() { Inputs::all().start_log(); }

std::vector<LoggedInput> input_log() { return Inputs::all().logged(); }

std::optional<std::string> read_own_file(const std::string& path) {
  struct stat status {};
  const bool is_stream = path == "-" || names_descriptor(path);
  if (!is_stream && stat(path.c_str(), &status) != 0) {
    if (errno == ENOENT) return std::nullopt;
    cannot_read(path, system_reason());
  }
  if (!S_ISREG(status.st_mode)) cannot_read(path, "it is not a regular file");
  return read_bytes(path, Reading::kOwnFile);
}

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code error;
  if (one == other || std::filesystem::equivalent(one, other, error)) return true;
  const auto resolved = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(follow_links(path), error), error);
  };
  const std::filesystem::path first = resolved(one);
  return !first.empty() && first == resolved(other);
}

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
  if (buffer_.size() >= kChunkBytes) flush();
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
