// The options of `check` that say how sure it has to be, and by which method.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "checker/options.h"
#include "cli/option_table.h"
#include "logic/property.h"

namespace crowdcheck::cli {

class StatisticsArguments {
 public:
  void declare(OptionTable& table);

  // With the accuracy and the time limit. Throws Error for a bad value, and for options that do not go together.
  [[nodiscard]] checker::Options options() const;

  // Of the options that none of these properties has a use for.
  [[nodiscard]] Warnings unused_by(std::span<const logic::Property> properties) const;

  [[nodiscard]] const std::string& score() const { return score_; }
  [[nodiscard]] bool joint() const { return joint_; }

 private:
  [[nodiscard]] checker::Method method() const;

  checker::Options options_;
  std::string method_;
  std::string score_;
  std::optional<double> epsilon_;
  std::optional<double> relative_error_;
  std::optional<uint64_t> particles_;
  bool joint_ = false;
};

}  // namespace crowdcheck::cli
