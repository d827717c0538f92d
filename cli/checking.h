// Carries out the checks of one call: with a progress bar, from and to a checkpoint, and on all processes of a cluster.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "checker/check.h"
#include "cli/option_table.h"
#include "models/crowd_model.h"

namespace crowdcheck::cli {

// One check. A sweep or a search asks many.
struct Question {
  const CrowdModel* model = nullptr;
  const CrowdModel* baseline = nullptr;
  std::span<const logic::Property> properties;
  std::string_view label;    // What sets it apart from the call's other checks: "width=1.2". Empty if there are none.
  std::string weights = {};  // The digests of all that the models run, built-in ones too.
};

class Checking {
 public:
  Checking();
  ~Checking();

  // Adds --checkpoint to the current section.
  void declare(OptionTable& table);

  // `table` is the command's, filled in. In a cluster every process makes the same calls and gets the same summaries.
  checker::Summary check(const Question& question, checker::Options options, const OptionTable& table);

  // Whether this process is the one that writes files. What the others print goes nowhere.
  [[nodiscard]] static bool is_lead();

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace crowdcheck::cli
