#include "perf/report/output_folder.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <keyportal/errors.hpp>

namespace keyportal::perf {
namespace {

std::filesystem::path new_folder_in(const OutputFolder& parent) {
  std::string folder = parent / "keyportal-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) throw DiskError("cannot make the folder " + folder);
  return folder;
}

}  // namespace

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

TemporaryFolder::TemporaryFolder(const std::filesystem::path& parent)
    : OutputFolder(new_folder_in(OutputFolder(parent))) {}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(*this / "", ignored);
}

}  // namespace keyportal::perf
