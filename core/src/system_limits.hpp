// The CPU time and the memory that Linux leaves this process: /proc, and cgroups v1 and v2.
#pragma once

#include <sched.h>

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

namespace keyportal {

/// Room for 8,192 CPUs, the most that Linux supports.
using CpuMask = std::array<cpu_set_t, 8192 / CPU_SETSIZE>;

/// The calling thread's affinity mask.
std::vector<unsigned> allowed_cpus();

/// How many more bytes the process can have, and a phrase for what sets that bound.
struct Headroom {
  std::uint64_t bytes = UINT64_MAX;
  std::string_view bound = "the machine's free memory";
};

/// A file that is missing or unreadable sets no limit.
class SystemLimits {
 public:
  /// Finds the process's cgroups. Tests pass a `root` with mock files.
  explicit SystemLimits(std::filesystem::path root = "/");

  /// In CPUs: the tightest quota from the process's cgroup up to the root.
  [[nodiscard]] std::optional<double> cpu_quota() const;
  /// `cpus`, or the quota rounded up where that is less.
  [[nodiscard]] unsigned usable_threads(unsigned cpus) const;
  /// Read afresh on each call. Cached files count as free, since the kernel drops them first.
  [[nodiscard]] Headroom memory_headroom() const;

 private:
  std::filesystem::path root_;
  std::vector<std::filesystem::path> cpu_groups_;
  std::vector<std::filesystem::path> memory_groups_;
};

}  // namespace keyportal
