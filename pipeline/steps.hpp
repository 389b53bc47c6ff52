// What each node of the task graph does: the stages, called as the method asks.
#pragma once

#include <atomic>
#include <cstdint>
#include <keyportal/graph.hpp>
#include <memory>
#include <vector>

#include "pipeline/runtime/task_label.hpp"
#include "stages/freeze/freeze.hpp"
#include "stages/scales/rungs.hpp"

namespace keyportal::pipeline {

/// One cluster on its way through the graph.
struct ClusterWork {
  int rung = 0;
  int number = 0;
  /// Shared with the build where the cluster is the whole graph.
  std::shared_ptr<const stages::Network> network;
  stages::Charge charge;
  std::uint32_t vertices = 0;
  double eccentricity = 0;
  stages::Fronts fronts;
  std::vector<stages::Scale> scales;
  stages::LabelledCluster* result = nullptr;

  /// The tasks that the next one waits for, and how many of them are still running.
  std::vector<TaskId> after;
  std::atomic<std::size_t> running = 0;

  /// A generous guess at what it holds at its peak.
  [[nodiscard]] std::uint64_t working_bytes() const { return std::uint64_t{2000} * vertices; }
};

class Steps {
 public:
  /// `homes`, if not empty, is the subdivision of an earlier build of the same graph.
  Steps(const Graph& graph, const Recipe& recipe, std::vector<index::NodeKey> homes);

  void normalise(stages::Executor& executor);
  void embed(stages::Executor& executor);
  /// Returns the rungs that need a cover.
  std::vector<int> choose_scales(stages::Executor& executor);
  void rough_oracle(stages::Executor& executor);
  std::vector<std::shared_ptr<ClusterWork>> cover(int rung, stages::Executor& executor);
  void subdivide(ClusterWork& work, stages::Executor& executor) const;
  void shortcuts(ClusterWork& work, stages::Executor& executor);
  void sweep(ClusterWork& work, std::size_t scale, stages::Executor& executor) const;
  void class_table(const ClusterWork& work, stages::Executor& executor);
  void classes(ClusterWork& work, stages::Executor& executor) const;
  Oracle freeze(stages::Executor& executor);

  [[nodiscard]] bool needs_rough_oracle() const;

 private:
  [[nodiscard]] bool shares_subdivision() const { return results_.kind == index::Kind::ladder; }
  [[nodiscard]] bool uses_paths() const { return recipe_.eta || recipe_.method == Method::thorup; }
  [[nodiscard]] stages::Scale scale_of(const ClusterWork& work) const;

  const Graph& graph_;
  Recipe recipe_;
  std::vector<index::NodeKey> homes_;
  std::shared_ptr<stages::Network> network_;
  stages::Charge charge_;
  stages::Rungs rungs_;
  stages::Results results_;
};

}  // namespace keyportal::pipeline
