#include "perf/report/output_folder.hpp"

#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <keyportal/errors.hpp>

namespace keyportal::perf {

OutputFolder::OutputFolder(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  if (!error && access(path_.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error) throw UsageError("cannot write to " + path_.string() + ": " + error.message());
}

void OutputFolder::write(const std::string& name, std::string_view content) const {
  std::ofstream file(path_ / name, std::ios::binary);
  if (file << content << std::flush) return;
  throw DiskError("cannot write " + (path_ / name).string() + ": " +
                  std::generic_category().message(errno));
}

}  // namespace keyportal::perf
