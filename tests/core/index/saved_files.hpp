#pragma once

#include <string>

namespace keyportal::testing {

/// The path of a small oracle in a format version.
inline std::string saved_file(int version, const std::string& name) {
  return KEYPORTAL_SOURCE_DIR "/tests/core/index/version-" + std::to_string(version) + "/" + name +
         ".kpo";
}

}  // namespace keyportal::testing
