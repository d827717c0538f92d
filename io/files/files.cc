#include "io/files/files.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "base/text/text.h"
#include "base/text/typography.h"
#include "io/files/file_system.h"
#include "io/files/inputs.h"
#include "io/jupedsim/database_to_text.h"
#include "io/weights/weights_file.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMaxFileBytes = size_t{2} << 30U;
constexpr size_t kChunkBytes = size_t{1} << 16U;

[[noreturn]] void throw_read_error(const std::string& path, std::string_view reason) {
  throw Error(fmt::format("cannot read '{}': {}", path, reason));
}

std::string_view describe_binary_content(std::string_view start) {
  if (start.starts_with("PK\x03\x04")) return "it is a workbook or a zip archive, not text; save the table as CSV";
  if (start.starts_with("\x89PNG") || start.starts_with("P5")) {
    return "it is a picture, not text; for a map, name the YAML file that says where it lies";
  }
  if (start.starts_with("\x1F\x8B")) return "it is compressed, not text; unpack it first";
  if (has_weights_signature(start)) return "it holds weights, not text; name it with --set model.weights=FILE";
  return "it is not text in UTF-8, UTF-16 or Windows-1252";
}

// A path that was read from a file has composed accents (NFC), but the file system may store them decomposed (NFD).
std::string resolve_accent_form(const std::string& path) {
  std::error_code error;
  if (std::filesystem::exists(path, error)) return path;
  std::filesystem::path stored;
  for (const std::filesystem::path& part : std::filesystem::path(path)) {
    stored /= std::filesystem::exists(stored / part, error) ? part.string() : with_decomposed_accents(part.string());
  }
  return stored.string();
}

enum class ReadPurpose { kTextInput, kBinaryInput, kStateFile };

std::string read_bytes(const std::string& path, ReadPurpose purpose) {
  if (const MemoryFile* in_memory = InputScope::current().memory_file(path)) {
    const auto* bytes = std::get_if<std::shared_ptr<const std::string>>(in_memory);
    if (bytes == nullptr) throw_read_error(path, "it is a table of arrays, which can only stand for tracks or signals");
    // The bytes may have come from that file, which an output must then not replace.
    if (struct stat origin{}; stat(path.c_str(), &origin) == 0) InputScope::current().mark_as_read(origin);
    return **bytes;
  }
  const auto close = [](FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(resolve_accent_form(path).c_str(), "rbe"), close);
  struct stat status {};
  if (!file || fstat(fileno(file.get()), &status) != 0) throw_read_error(path, errno_message());
  if (S_ISDIR(status.st_mode)) throw_read_error(path, "it is a directory");
  if (S_ISREG(status.st_mode) && purpose != ReadPurpose::kStateFile) InputScope::current().mark_as_read(status);

  std::string bytes;
  const auto check_size = [&](size_t size) {
    if (size > kMaxFileBytes) throw_read_error(path, fmt::format("it is larger than {} GiB", kMaxFileBytes >> 30U));
  };
  check_size(static_cast<size_t>(status.st_size));
  bytes.reserve(static_cast<size_t>(status.st_size));
  std::array<char, kChunkBytes> chunk{};
  while (const size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    check_size(bytes.size() + count);
    bytes.append(chunk.data(), count);
    // No text has three zero bytes in a row, so a video or an endless device need not be read to its end.
    const bool binary = std::string_view(chunk.data(), count).find(std::string_view("\0\0\0", 3)) != std::string::npos;
    if (binary && purpose == ReadPurpose::kTextInput && !is_sqlite(bytes))
      throw_read_error(path, describe_binary_content(bytes));
  }
  if (std::ferror(file.get()) != 0) throw_read_error(path, errno_message());
  return bytes;
}

void refuse_open_database(const std::string& path) {
  std::error_code error;
  const uintmax_t logged = std::filesystem::file_size(follow_links(path).string() + "-wal", error);
  if (!error && logged > 0)
    throw_read_error(path, "some of its rows are still in its -wal file; close the database first");
}

}  // namespace

std::shared_ptr<const Source> read_source(const std::string& path) {
  if (const auto* table = std::get_if<std::shared_ptr<const ColumnTable>>(InputScope::current().memory_file(path))) {
    InputLog::record({path, "", true, *table});
    return make_table_source(path, *table);
  }
  std::string bytes = read_bytes(path, ReadPurpose::kTextInput);
  std::string name = path == "-" ? "standard input" : path;
  const std::string_view reason = describe_binary_content(bytes);
  const bool is_database = is_sqlite(bytes);
  if (is_database) refuse_open_database(path);
  std::optional<DecodedFile> decoded = is_database ? DecodedFile{jupedsim_database_to_text(name, std::move(bytes)), ""}
                                                   : decode_file(name, std::move(bytes));
  if (!decoded) throw_read_error(path, reason);
  if (!decoded->warning.empty()) DecodingWarningScope::record(decoded->warning);
  InputLog::record(path, decoded->text, true);
  return std::make_shared<const Source>(Source{std::move(name), std::move(decoded->text)});
}

std::string read_binary(const std::string& path) {
  std::string bytes = read_bytes(path, ReadPurpose::kBinaryInput);
  InputLog::record(path, bytes, false);
  return bytes;
}

std::shared_ptr<const Source> make_source(std::string name, std::string text) {
  std::optional<std::string> decoded = decode_text(std::move(text));
  if (!decoded) throw Error(fmt::format("{}: the text has control characters in it", name));
  if (name.starts_with("library:")) InputLog::record(name, *decoded, true);
  return std::make_shared<const Source>(Source{std::move(name), std::move(*decoded)});
}

std::optional<std::string> read_state_file(const std::string& path) {
  struct stat status {};
  const bool is_stream = path == "-" || is_descriptor_path(path);
  if (!is_stream && stat(path.c_str(), &status) != 0) {
    if (errno == ENOENT) return std::nullopt;
    throw_read_error(path, errno_message());
  }
  if (!S_ISREG(status.st_mode)) throw_read_error(path, "it is not a regular file");
  return read_bytes(path, ReadPurpose::kStateFile);
}

}  // namespace crowdcheck::io
