// Files that tests read and write.
#pragma once

#include <filesystem>
#include <keyportal/oracle.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace keyportal::testing {

/// Makes the run count as skipped, unless it fails. Only tests tagged [real] or [optional] call it.
void skip(const std::string& reason);
bool any_skipped();

/// A file of real data, in $KEYPORTAL_DATA.
/// Where it is absent, says that the test is skipped and returns nothing.
std::optional<std::filesystem::path> real_data(const std::string& name);

std::string read_file(const std::filesystem::path& path);

std::string saved_bytes(const Oracle& oracle);

/// A new folder that goes away with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
    return path_ / name;
  }
  /// Returns the path of the new file.
  std::filesystem::path write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace keyportal::testing
