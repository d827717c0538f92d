// One call of a job from Python: its keyword arguments, the data that it has in memory, and the warnings that it gave.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "app/common/job_context.h"
#include "io/files/inputs.h"
#include "io/scene/scene_cache.h"
#include "options/option_table.h"
#include "python/native/interruptible.h"

namespace crowdcheck::python {

// It holds no Python object, so work that outlives an interrupted call may keep it.
class Call : public std::enable_shared_from_this<Call> {
 public:
  // `option` is a long name such as "--seed", or that of a positional argument such as "SCENE". A flag's value is
  // empty.
  template <typename Value>
  void set(std::string option, Value value) {
    values_.emplace_back(std::move(option), std::move(value));
  }

  void add_file(const std::string& name, io::MemoryFile file) { files_[name] = std::move(file); }

  // Returns a job's arguments, which are a struct of options/job_arguments.h, with the values set. Throws Error.
  template <typename Arguments>
  [[nodiscard]] Arguments arguments() const {
    Arguments filled;
    options::OptionTable table;
    filled.declare(table);
    assign_to(table, Arguments::kCommand);
    filled.complete(table, "crowdcheck");
    return filled;
  }

  // Returns job(context), which runs without the GIL and must own all that it uses.
  template <typename Job>
  auto run(Job job) {
    const auto result = std::make_shared<std::optional<decltype(job(context_))>>();
    const auto work = [call = shared_from_this(), result, own = std::move(job)] {
      const io::InputScope scope(call->files_);
      result->emplace(own(call->context_));
    };
    run_interruptibly(work, interrupt_);
    return std::move(**result);
  }

  [[nodiscard]] const Warnings& warnings() const { return context_.warnings(); }

  // These are those of the Scene objects among the arguments, and may be null.
  std::shared_ptr<io::SceneCache> scene_cache;
  std::shared_ptr<io::SceneCache> baseline_cache;

 private:
  void assign_to(options::OptionTable& table, std::string_view command) const;

  std::vector<std::pair<std::string, options::OptionValue>> values_;
  io::MemoryFiles files_;
  std::atomic<bool> interrupt_ = false;
  app::CollectingContext context_{&interrupt_};
};

}  // namespace crowdcheck::python
