#pragma once

#include <string>

namespace keyportal::testing {

/// The path of a small oracle in format version 1.
inline std::string saved_file(const std::string& name) {
  return KEYPORTAL_SOURCE_DIR "/tests/core/index/version-1/" + name + ".kpo";
}

}  // namespace keyportal::testing
