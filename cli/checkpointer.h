// Keeps the file of --checkpoint up to date through the checks of one call.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "checker/course.h"
#include "checker/watch.h"
#include "cli/identity.h"
#include "io/files.h"

namespace crowdcheck::cli {

class Checkpointer final : public checker::Keeper {
 public:
  // Writes nothing yet. Throws Error for a file that is in use, cannot be written, or is no checkpoint of this call.
  Checkpointer(std::string path, const io::Facts& call);
  ~Checkpointer() override { save(); }

  // Turns to the call's next check, and sets what `course` takes from the file. Throws Error if it is of another check.
  void begin(const std::string& label, const Identity& identity, checker::Course& course);

  // Those that earlier calls have spent on this check.
  [[nodiscard]] double earlier_seconds() const { return earlier_seconds_; }

  // Why no runs are added any more, or nothing.
  [[nodiscard]] const std::string& frozen_because() const { return frozen_because_; }

  [[nodiscard]] bool wants_snapshot() const override { return since_save_.seconds() >= pause_seconds_; }
  void keep(checker::Snapshot snapshot, double seconds) override;

  // After a check. If more may follow, it saves only if that is cheap, and otherwise leaves it for later.
  void end(bool more_may_follow);

 private:
  void require_same(const io::Facts& saved, const io::Facts& given) const;
  [[nodiscard]] std::optional<size_t> find_entry(const std::string& label);
  [[nodiscard]] std::string change_since(const io::CheckpointEntry& saved) const;

  // A failure is a warning, because the results are still good and a later attempt may work.
  void save();

  std::string path_;
  std::optional<io::FileClaim> claim_;
  io::Checkpoint checkpoint_;
  std::map<std::string, size_t> times_asked_;  // By label.
  size_t current_ = 0;
  double earlier_seconds_ = 0;
  std::string frozen_because_;

  bool unsaved_ = false;
  bool failing_ = false;
  checker::Stopwatch since_save_;
  double save_seconds_ = 0;
  double pause_seconds_ = 0.5;
};

}  // namespace crowdcheck::cli
