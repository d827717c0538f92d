// What reading and writing both ask of the system.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace crowdcheck::io {

// What errno says, for a message.
std::string system_reason();

// Names for descriptors that are open already. Renaming over what they lead to would undo the shell's `>>`.
bool names_descriptor(std::string_view path);

// Unlike canonical(), this also follows a link to a file that does not exist yet.
std::filesystem::path follow_links(std::filesystem::path path);

}  // namespace crowdcheck::io
