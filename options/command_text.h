// Writes the options that were given as a shell command again, for the heading of a page and for replaying a run.
#pragma once

#include <string>
#include <string_view>

#include "app/common/outputs.h"
#include "app/common/scene_request.h"
#include "options/option_table.h"

namespace crowdcheck::options {

// Returns the text as one word of a POSIX shell.
std::string shell_quoted(std::string_view word);

// Fills in the heading of the page, if one is wanted: the input that it is about, and the whole command.
void describe_page(app::PageRequest& page, const OptionTable& table, const std::string& program,
                   std::string_view command);

// Returns the `simulate` command for one scene of the check that `table` describes. It lacks only the run, the duration
// and the output.
std::string replay_command(OptionTable table, const std::string& program, const app::SceneRequest& scene);

}  // namespace crowdcheck::options
