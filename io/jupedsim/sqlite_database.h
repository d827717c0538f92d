// A thin wrapper of SQLite for databases in memory, so that their bytes are read and written through io/files/ like
// those of any other file.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace crowdcheck::io {

// Every member of both classes throws Error, beginning with the database's name, for whatever SQLite refuses.
class SqliteDatabase {
 public:
  explicit SqliteDatabase(std::string name);  // Creates an empty database.

  // Opens `bytes` for reading only. They must outlive the database.
  SqliteDatabase(std::string name, std::string& bytes);

  void execute(const char* statements);
  void serialise(const std::function<void(std::string_view)>& write) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  friend class SqliteStatement;
  void check(int status) const;

  std::string name_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

class SqliteStatement {
 public:
  SqliteStatement(const SqliteDatabase& database, const char* sql);

  // Moves to the next row of the result. Returns false if there is none.
  bool next();

  [[nodiscard]] std::string_view text(int column) const;
  [[nodiscard]] std::optional<double> number(int column) const;
  [[nodiscard]] std::optional<int64_t> whole_number(int column) const;

  template <typename... Values>
  void run(const Values&... values) {
    int index = 0;
    (bind(++index, values), ...);
    finish();
  }

 private:
  void bind(int index, int64_t value);
  void bind(int index, double value);
  void bind(int index, std::string_view value);
  void finish();

  const SqliteDatabase& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
};

}  // namespace crowdcheck::io
