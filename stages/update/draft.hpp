// What the tasks of one batch write to.
#pragma once

#include <atomic>

#include "stages/update/versions.hpp"

namespace keyportal::stages {

struct Draft {
  /// A version of the index.
  std::span<std::byte> section;
  /// Without these, the section is only read.
  Versions* versions = nullptr;
  std::atomic<bool> plan_holds = true;
  std::atomic<std::uint64_t> classes_left = 0;
};

}  // namespace keyportal::stages
