// What this process may use of the machine. Link keyportal::keyportal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace keyportal {

/// The counts leave out whatever lies outside the affinity mask.
struct Machine {
  std::string cpu_model{};
  unsigned packages = 1;
  unsigned numa_nodes = 1;
  unsigned cores = 1;
  unsigned hardware_threads = 1;
  /// The cgroup's CPU quota, in CPUs.
  std::optional<double> cpu_quota{};
  /// What a build takes by default: the hardware threads, or the quota rounded up if that is less.
  unsigned usable_threads = 1;
  /// The default memory limit of a build that starts now, in bytes.
  std::uint64_t usable_memory = 0;
};

Machine describe_machine();

}  // namespace keyportal
