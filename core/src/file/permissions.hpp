// Who may use a file that takes the place of another.
#pragma once

#include <sys/stat.h>

#include <filesystem>

namespace keyportal::file {

/// Gives the draft the old file's owner, group, mode and access list, as far as this process may.
/// An owner or a group that cannot be kept is given its access by the list.
void hand_on_permissions(const std::filesystem::path& old_path, const struct stat& old, int draft);

}  // namespace keyportal::file
