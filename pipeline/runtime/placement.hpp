// Decides where a build's threads and clusters go. It starts no thread itself.
#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "pipeline/runtime/task_label.hpp"
#include "pipeline/runtime/topology.hpp"

namespace keyportal::pipeline {

class Placement {
 public:
  /// Nothing is bound.
  Placement() = default;
  Placement(const Topology& topology, unsigned threads, bool pin);

  /// The CPUs that a thread is bound to; none when threads are not pinned.
  [[nodiscard]] std::vector<unsigned> cpus_of_thread(unsigned thread) const;
  /// The build's CPUs on each NUMA node. Empty unless it has CPUs to itself on several: that is,
  /// unless its threads are pinned or take every CPU that the process has.
  [[nodiscard]] const std::vector<std::vector<unsigned>>& nodes() const { return nodes_; }

  /// The node for a task, or nothing where it should use them all. A cluster's first task goes to
  /// the node with the least load for each CPU, and its later ones follow, to find its memory.
  std::optional<std::size_t> begin(const TaskLabel& label);
  void end(const TaskLabel& label, std::size_t node);

 private:
  [[nodiscard]] std::size_t least_loaded_node() const;

  std::vector<unsigned> pinned_;
  std::vector<std::vector<unsigned>> nodes_;
  std::mutex mutex_;
  std::vector<double> load_;
  std::map<std::pair<int, int>, std::size_t> node_of_cluster_;
};

}  // namespace keyportal::pipeline
