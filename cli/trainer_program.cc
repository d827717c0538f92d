#include "cli/trainer_program.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "base/error.h"
#include "io/files/file_system.h"

namespace crowdcheck::cli {

TrainerHooks& trainer_hooks() {
  static TrainerHooks own;
  return own;
}

void exec_trainer() {
  std::vector<std::string> words = trainer_hooks().words;
  if (words.empty()) throw Error("this program does not train; use `crowdcheck train`");
  std::error_code unknown;
  const std::filesystem::path beside =
      std::filesystem::read_symlink("/proc/self/exe", unknown).replace_filename("crowdcheck-train");
  const bool is_beside = !unknown && std::filesystem::exists(beside, unknown);
  words.front() = is_beside ? beside.string() : beside.filename().string();
  std::vector<char*> arguments(words.size() + 1);
  for (size_t w = 0; w < words.size(); ++w) arguments[w] = words[w].data();
  execvp(arguments.front(), arguments.data());
  // A folder of PATH that cannot be searched gives EACCES, though it holds no trainer.
  if (is_beside || (errno != ENOENT && errno != EACCES && errno != ENOTDIR)) {
    throw Error(fmt::format("cannot start '{}': {}", words.front(), io::errno_message()));
  }
  throw Error(
      "training needs the program crowdcheck-train, and there is none to run beside crowdcheck or on PATH; install "
      "the package crowdcheck-train, or use `scripts/run train` in the source folder, which builds it with "
      "libtorch-dev and libopenblas0-openmp");
}

}  // namespace crowdcheck::cli
