#include "app/recordings/info.h"

#include "io/files/files.h"
#include "io/files/inputs.h"
#include "io/weights/weights_file.h"

namespace crowdcheck::app {

std::variant<io::FileInfo, Weights> info(const InfoRequest& request, JobContext& context) {
  apply(request.settings);
  if (io::looks_like_weights(request.path)) return io::read_weights(request.path);
  Warnings warnings;
  const io::DecodingWarningScope decoding(warnings);
  io::FileInfo found = io::describe_file(io::read_source(request.path), request.track_options);
  found.warnings.insert(found.warnings.begin(), warnings.begin(), warnings.end());
  found.version = CROWDCHECK_VERSION;
  context.warn(found.warnings);
  return found;
}

}  // namespace crowdcheck::app
