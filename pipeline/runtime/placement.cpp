#include "pipeline/runtime/placement.hpp"

#include <algorithm>

namespace keyportal::pipeline {

Placement::Placement(const Topology& topology, unsigned threads, bool pin) {
  if (!pin && threads < topology.cpus.size()) return;
  std::map<unsigned, std::vector<unsigned>> by_node;
  for (std::size_t i = 0; i < std::min<std::size_t>(threads, topology.cpus.size()); ++i) {
    const Cpu& cpu = topology.cpus[i];
    if (pin) pinned_.push_back(cpu.number);
    by_node[cpu.node].push_back(cpu.number);
  }
  if (by_node.size() < 2) return;
  for (auto& entry : by_node) nodes_.push_back(std::move(entry.second));
  load_.resize(nodes_.size());
}

std::vector<unsigned> Placement::cpus_of_thread(unsigned thread) const {
  if (pinned_.empty()) return {};
  return {pinned_[thread % pinned_.size()]};
}

std::optional<std::size_t> Placement::begin(const TaskLabel& label) {
  if (nodes_.empty() || label.cluster < 0) return std::nullopt;
  if (label.share * static_cast<double>(nodes_.size()) > 1) return std::nullopt;
  const std::lock_guard lock(mutex_);
  const std::size_t node =
      node_of_cluster_.try_emplace({label.scale, label.cluster}, least_loaded_node()).first->second;
  load_[node] += label.share;
  return node;
}

void Placement::end(const TaskLabel& label, std::size_t node) {
  const std::lock_guard lock(mutex_);
  load_[node] -= label.share;
}

std::size_t Placement::least_loaded_node() const {
  const auto load_per_cpu = [&](std::size_t node) {
    return load_[node] / static_cast<double>(nodes_[node].size());
  };
  std::size_t best = 0;
  for (std::size_t node = 1; node < nodes_.size(); ++node) {
    if (load_per_cpu(node) < load_per_cpu(best)) best = node;
  }
  return best;
}

}  // namespace keyportal::pipeline
