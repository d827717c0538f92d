#include "io/jupedsim/sqlite_database.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <cmath>
#include <utility>

#include "base/error.h"
#include "base/text/text.h"

namespace crowdcheck::io {

SqliteDatabase::SqliteDatabase(std::string name) : name_(std::move(name)), handle_(nullptr, sqlite3_close) {
  sqlite3* handle = nullptr;
  const int status = sqlite3_open(":memory:", &handle);
  handle_.reset(handle);
  check(status);
}

SqliteDatabase::SqliteDatabase(std::string name, std::string& bytes) : SqliteDatabase(std::move(name)) {
  // A 2 in these bytes of the header asks for a write-ahead log, which a database in memory cannot have.
  for (const size_t mode : {18, 19}) {
    if (mode < bytes.size() && bytes[mode] == 2) bytes[mode] = 1;
  }
  // Views are disabled, because one in place of a table could produce rows without end.
  check(sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr));
  check(sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr));
  check(sqlite3_deserialize(handle_.get(), "main", reinterpret_cast<unsigned char*>(bytes.data()), std::ssize(bytes),
                            std::ssize(bytes), SQLITE_DESERIALIZE_READONLY));
  execute("PRAGMA cell_size_check = ON");
}

void SqliteDatabase::execute(const char* statements) {
  check(sqlite3_exec(handle_.get(), statements, nullptr, nullptr, nullptr));
}

void SqliteDatabase::serialise(const std::function<void(std::string_view)>& write) const {
  constexpr size_t kPieceBytes = size_t{1} << 20U;
  sqlite3_int64 size = 0;
  const std::unique_ptr<unsigned char, void (*)(void*)> bytes(sqlite3_serialize(handle_.get(), "main", &size, 0),
                                                              sqlite3_free);
  if (!bytes) fail("the database would be too large; write CSV or PeTrack text");
  const std::string_view all(reinterpret_cast<const char*>(bytes.get()), static_cast<size_t>(size));
  for (size_t start = 0; start < all.size(); start += kPieceBytes) write(all.substr(start, kPieceBytes));
}

void SqliteDatabase::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", name_, cause)); }

void SqliteDatabase::check(int status) const {
  if (status == SQLITE_OK) return;
  // A damaged record may claim any size.
  if (status == SQLITE_NOMEM) fail("the SQLite database is damaged, or too large for the memory");
  if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB) fail("the SQLite database is damaged or cut short");
  fail(fmt::format("this SQLite database is not one of JuPedSim's ({})",
                   decode_text(sqlite3_errmsg(handle_.get())).value_or("its tables cannot be read")));
}

SqliteStatement::SqliteStatement(const SqliteDatabase& database, const char* sql)
    : database_(database), handle_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* handle = nullptr;
  database.check(sqlite3_prepare_v2(database.handle_.get(), sql, -1, &handle, nullptr));
  handle_.reset(handle);
}

bool SqliteStatement::next() {
  const int status = sqlite3_step(handle_.get());
  if (status != SQLITE_ROW && status != SQLITE_DONE) database_.check(status);
  return status == SQLITE_ROW;
}

std::string_view SqliteStatement::text(int column) const {
  const auto* bytes = reinterpret_cast<const char*>(sqlite3_column_text(handle_.get(), column));
  return {bytes, static_cast<size_t>(sqlite3_column_bytes(handle_.get(), column))};
}

std::optional<double> SqliteStatement::number(int column) const {
  const int type = sqlite3_column_type(handle_.get(), column);
  if (type != SQLITE_INTEGER && type != SQLITE_FLOAT) return parse_number(text(column));
  const double value = sqlite3_column_double(handle_.get(), column);
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<int64_t> SqliteStatement::whole_number(int column) const {
  if (sqlite3_column_type(handle_.get(), column) == SQLITE_INTEGER) return sqlite3_column_int64(handle_.get(), column);
  const std::optional<double> value = number(column);
  if (!value || *value != std::floor(*value) || std::abs(*value) >= 0x1p53) return std::nullopt;
  return static_cast<int64_t>(*value);
}

void SqliteStatement::bind(int index, int64_t value) {
  database_.check(sqlite3_bind_int64(handle_.get(), index, value));
}

void SqliteStatement::bind(int index, double value) {
  database_.check(sqlite3_bind_double(handle_.get(), index, value));
}

void SqliteStatement::bind(int index, std::string_view value) {
  database_.check(sqlite3_bind_text64(handle_.get(), index, value.data(), value.size(), SQLITE_STATIC, SQLITE_UTF8));
}

void SqliteStatement::finish() {
  next();
  database_.check(sqlite3_reset(handle_.get()));
}

}  // namespace crowdcheck::io
