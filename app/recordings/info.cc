#include "app/recordings/info.h"

#include "io/files.h"
#include "io/weights_info.h"

namespace crowdcheck::app {

std::variant<io::FileInfo, Weights> info(const InfoRequest& request, JobContext& context) {
  apply(request.settings);
  if (io::is_meant_as_weights(request.path)) return io::read_weights(request.path);
  io::FileInfo found = io::describe_file(io::read_source(request.path), request.track_options);
  found.version = CROWDCHECK_VERSION;
  context.warn(found.warnings);
  return found;
}

}  // namespace crowdcheck::app
