// Writes a camera's frames to a folder: frame-000000.png and so on, and boxes.json with the ground truth.
#pragma once

#include <filesystem>

#include "io/files/files.h"
#include "models/sensing/rendering/virtual_camera.h"

namespace crowdcheck::io {

// Encodes eight bits per channel. Values outside [0, 1] saturate.
std::string encode_png(const sensing::Picture& picture);

// Draws bounding boxes: green for a person who can be detected, red for one who cannot, and yellow for an object.
// Anything that is wholly hidden gets no box.
void draw_boxes(sensing::Picture& picture, std::span<const sensing::BodyAnnotation> annotations);

// Every file is written atomically. All members throw Error.
class FrameFolder {
 public:
  // Creates the folder. A folder that already has frames is refused, so that two runs are never mixed.
  FrameFolder(const std::string& path, const Camera& camera, const sensing::FilmOptions& filming, double fps);

  void add(double time, const sensing::Picture& picture, const sensing::Projection& projection,
           std::span<const sensing::BodyAnnotation> annotations);

  // Commits boxes.json, which does not exist before this call. It lists the frames that were added.
  void finish();

 private:
  std::filesystem::path folder_;
  OutputFile boxes_;
  double mm_per_pixel_;
  int frame_count_ = 0;
};

}  // namespace crowdcheck::io
