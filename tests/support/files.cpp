#include "tests/support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "tests/support/catch.hpp"

namespace keyportal::testing {

namespace fs = std::filesystem;

namespace {
bool skipped = false;
}  // namespace

void skip(const std::string& reason) {
  WARN("skipped: " << reason);
  skipped = true;
}

bool any_skipped() { return skipped; }

std::optional<fs::path> real_data(const std::string& name) {
  const char* chosen = std::getenv("KEYPORTAL_DATA");
  if (chosen != nullptr && fs::exists(fs::path(chosen) / name)) return fs::path(chosen) / name;
  skip("no " + name + " in $KEYPORTAL_DATA");
  return std::nullopt;
}

std::string read_file(const fs::path& path) {
  const std::ifstream in(path, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream content;
  content << in.rdbuf();
  return content.str();
}

ScratchFolder::ScratchFolder() {
  std::string pattern = (fs::temp_directory_path() / "keyportal-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path ScratchFolder::write(const std::string& name, std::string_view content) const {
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

std::string saved_bytes(const Oracle& oracle) {
  const ScratchFolder folder;
  oracle.save(folder / "oracle.kpo");
  return read_file(folder / "oracle.kpo");
}

}  // namespace keyportal::testing
