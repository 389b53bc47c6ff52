// The threads that run one build.
//
// TBB's own workers are shared by the whole process and capped at its CPU count, and only
// global_control lifts the cap. So a build reserves every slot of its arena and fills them with
// threads that it starts itself: it gets just as many as it asked for, may pin them, and takes
// none from another build.
#pragma once

#include <functional>
#include <keyportal/build.hpp>
#include <memory>

#include "core/src/system_limits.hpp"
#include "pipeline/runtime/task_label.hpp"
#include "pipeline/runtime/topology.hpp"

namespace keyportal::pipeline {

class Workers {
 public:
  /// `topology` stands in for the real one where it is not null.
  Workers(const BuildOptions& options, const SystemLimits& limits, const Topology* topology);
  ~Workers();

  [[nodiscard]] unsigned count() const;
  /// Whether the build runs inside a TBB task of the caller's whose group has been cancelled.
  [[nodiscard]] bool caller_cancelled() const;

  /// Runs `body` in the build's arena, with all threads at hand, and waits for it.
  void execute(const std::function<void()>& body);
  /// Within `execute`: runs `body` at once, on the threads of the task's NUMA node if it has one.
  void place(const TaskLabel& label, const std::function<void()>& body);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace keyportal::pipeline
