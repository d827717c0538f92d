// A range of values written FIRST:STEP:LAST, as --const and --set take it.
#pragma once

#include <cstdint>
#include <string_view>

namespace crowdcheck::io {

// It counts in whole units of the finest decimal place, so 0.1:0.1:0.3 ends on the very double that "0.3" is read as.
class SweepRange {
 public:
  // Whether the text is three numbers with colons between them.
  [[nodiscard]] static bool is_range_text(std::string_view text);

  // Throws Error, which begins with `option`, unless the steps lead from the first number towards the last.
  SweepRange(std::string_view option, std::string_view text);

  // There is at least one value. LAST is among them only if a step lands on it.
  [[nodiscard]] uint64_t size() const { return size_; }
  [[nodiscard]] double at(uint64_t index) const;
  [[nodiscard]] double step() const { return from_units(step_); }

 private:
  [[nodiscard]] double from_units(int64_t units) const;

  int64_t first_ = 0;
  int64_t step_ = 0;
  int exponent_ = 0;  // A unit is ten to this power.
  uint64_t size_ = 1;
};

}  // namespace crowdcheck::io
