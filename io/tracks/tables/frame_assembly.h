// Sorts the rows of a track file and assembles them into frames. This is the last step for every track format.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/error.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::io {

// Empty frames take memory however small the file is, so their number is limited.
inline constexpr double kMaxEmptyFrames = 5e6;

struct TrackRow {
  double time = 0;
  PersonSighting sighting;
  size_t offset = 0;  // The row's byte offset in the source.
};

// Counts the rows that have a time but no position. They are left out, with one warning for all.
class RowsWithoutPosition {
 public:
  void add(const SourcePosition& where);
  void add_warning(Warnings& warnings) const;

 private:
  size_t count_ = 0;
  SourcePosition first_;
};

// Sorts the rows by time and then by person, having numbered the people in order of first appearance. A repeated row
// is dropped. Throws Error for someone who is in two places at once.
void sort_rows(std::vector<TrackRow>& rows, std::vector<TrackedPerson>& people,
               const std::shared_ptr<const Source>& source);

// Groups sorted rows into frames, and inserts an empty frame wherever a sample was skipped. A gap of up to
// `max_step_seconds` never counts as skipping one. Throws Error if there would be too many empty frames.
std::vector<Frame> assemble_frames(std::span<const TrackRow> rows, double interval,
                                   const std::shared_ptr<const Source>& source, double max_step_seconds);

}  // namespace crowdcheck::io
