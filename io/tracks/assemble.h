// From rows in any order to frames. Every track format ends here.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/error.h"
#include "models/tracks.h"

namespace crowdcheck::io {

// Empty frames cost memory that no row of the file pays for, so their number has a limit.
inline constexpr double kMostEmptyFrames = 5e6;

struct TrackRow {
  double time = 0;
  Sighting sighting;
  size_t offset = 0;  // In the source.
};

// Rows that have a time and no position, which are left out with one warning.
class UnplacedRows {
 public:
  void add(const SourcePosition& where);
  void report(Warnings& warnings) const;

 private:
  size_t count_ = 0;
  SourcePosition first_;
};

// Sorts the rows by time and then by person, having numbered the people in order of first appearance. A repeated row
// is dropped. Throws Error for someone who is in two places at once.
void sort_rows(std::vector<TrackRow>& rows, std::vector<TrackedPerson>& people,
               const std::shared_ptr<const Source>& source);

// The frames of sorted rows, with empty ones wherever a sample was skipped. Throws Error if those are too many.
// None was skipped in a step of up to `longest_step` seconds.
std::vector<Frame> frames_of_rows(std::span<const TrackRow> rows, double interval,
                                  const std::shared_ptr<const Source>& source, double longest_step);

}  // namespace crowdcheck::io
