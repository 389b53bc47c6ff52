// The threads that run one build.
//
// TBB's own workers are shared by the whole process and capped at its CPU count, and only
// global_control lifts the cap. So a build reserves every slot of its arena and fills them with
// threads that it starts itself: it gets just as many as it asked for, may pin them, and takes
// none from another build. Work for one thread stays on the caller's, and never meets TBB. So
// does all work in a child that was forked while TBB was in use.
#pragma once

#include <functional>
#include <keyportal/build.hpp>
#include <vector>

#include "core/src/system_limits.hpp"

namespace keyportal::pipeline {

class Workers {
 public:
  /// The work is worth `useful` threads at most. Without `limits`, the process's own are read if
  /// they matter.
  Workers(const BuildOptions& options, std::uint64_t useful, const SystemLimits* limits = nullptr);

  /// How many threads the options, the system and tbb::global_control allow.
  [[nodiscard]] unsigned allowed() const { return allowed_; }
  /// How many of them take part.
  [[nodiscard]] unsigned count() const { return count_; }
  /// Whether the build runs inside a TBB task of the caller's whose group has been cancelled.
  [[nodiscard]] bool caller_cancelled() const { return caller_cancelled_ && caller_cancelled_(); }

  /// Runs `body` with all threads at hand, and waits for it.
  void execute(const std::function<void()>& body) const;

 private:
  [[nodiscard]] std::vector<unsigned> cpus_of_thread(unsigned thread) const;
  void lead(const std::function<void()>& body) const;

  unsigned allowed_;
  unsigned count_ = 1;
  bool in_callers_arena_ = false;
  std::function<bool()> caller_cancelled_;
  /// Cores first; empty unless threads are pinned.
  std::vector<unsigned> pinned_cpus_;
};

}  // namespace keyportal::pipeline
