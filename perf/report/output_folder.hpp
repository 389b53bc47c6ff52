// The folder that a study writes its files to.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace keyportal::perf {

class OutputFolder {
 public:
  /// Makes it now, so that a bad path is a UsageError before the study and not after.
  explicit OutputFolder(std::filesystem::path path);

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
    return path_ / name;
  }
  /// Throws DiskError.
  void write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

/// A new folder in `parent`, which goes away with this object.
class TemporaryFolder : public OutputFolder {
 public:
  explicit TemporaryFolder(const std::filesystem::path& parent);
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();
};

}  // namespace keyportal::perf
