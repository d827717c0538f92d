// Writes the files that a request asks for. A path of "-" stands for standard output.
#pragma once

#include <exception>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "app/common/job_context.h"
#include "report/html/pages.h"

namespace crowdcheck::app {

// The result of a job that can fail after its work is done, as when a report cannot be written. The caller shows the
// report first, so that the work is not lost, and then calls rethrow_failure().
template <typename Report>
struct JobResult {
  Report report;
  std::exception_ptr failure = nullptr;

  // Calls `write`, and keeps what it throws for later.
  void try_to(const std::function<void()>& write) {
    try {
      write();
    } catch (...) {
      failure = std::current_exception();
    }
  }

  void rethrow_failure() const {
    if (failure) std::rethrow_exception(failure);
  }
};

// Writes what `produce` passes on to the file, whole or not at all. Throws Error, or Interrupted at the next piece
// after an interrupt, so long work that has nothing to write yet should pass on an empty piece now and then.
using WritePiece = std::function<void(std::string_view)>;
void write_output(const std::string& path, JobContext& context, const std::function<void(const WritePiece&)>& produce);

// Writes a text that is complete already, and takes no notice of an interrupt. Throws Error.
void write_file(const std::string& path, std::string_view text);

// Throws Error if the file cannot be written. Call it before the work, so that a wrong path costs no time.
void require_writable(const std::string& path);

// Throws Error if the path has the extension of another kind of file than `format`, such as "SVG". This keeps a slip
// such as `-o a.bltl b.bltl` from destroying a file. `writer` names the option or command in the message.
void require_name_fits(const std::string& path, std::string_view writer, std::string_view format);

// Asks for the results as an HTML page too.
struct PageRequest {
  std::string path;  // It is empty if no page is wanted.
  report::PageHeader head;

  [[nodiscard]] bool is_wanted() const { return !path.empty(); }
};

// Throws Error if a page is wanted and its name is unfit, or is that of one of the job's other outputs, which are given
// as pairs of an option and a path.
using NamedOutput = std::pair<std::string_view, std::string>;
void validate(const PageRequest& page, std::initializer_list<NamedOutput> other_outputs = {});

// Also throws Error if the page cannot be written. Call it when the inputs have been read, since none may be replaced.
void require_writable(const PageRequest& page, std::initializer_list<NamedOutput> other_outputs = {});

}  // namespace crowdcheck::app
