// Which CPUs the process may use, how they are grouped, and which of them a build takes.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace keyportal::pipeline {

/// One hardware thread.
struct Cpu {
  /// As the kernel numbers it.
  unsigned number = 0;
  unsigned core = 0;
  unsigned package = 0;
  unsigned node = 0;
};

struct Topology {
  std::string cpu_model{};
  /// Never empty. One CPU of every core comes before any second hyperthread, and within each such
  /// round, one NUMA node is filled before the next.
  std::vector<Cpu> cpus{};

  /// From hwloc, within the calling thread's affinity mask.
  static Topology detect();
  /// An imagined machine, such as "pack:2 numa:1 core:4 pu:2".
  static Topology synthetic(const std::string& description);
};

/// Confines the calling thread to some CPUs until it is destroyed. With no CPUs, or where the
/// kernel refuses, the thread stays as it was: placement is a matter of speed only.
class Binding {
 public:
  explicit Binding(std::span<const unsigned> cpus);
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;
  ~Binding();

 private:
  std::vector<unsigned> before_;
};

}  // namespace keyportal::pipeline
