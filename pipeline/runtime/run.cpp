#include "pipeline/runtime/run.hpp"

namespace keyportal::pipeline {

Run::Run(const BuildOptions& options, const SystemLimits& limits, const Topology* topology)
    : report_(options.report),
      memory_(options.memory_limit, limits),
      log_(report_ != nullptr, memory_),
      workers_(options, limits, topology),
      progress_(options.progress),
      supervisor_(options.stop, workers_, memory_, progress_) {}

void Run::execute(const std::function<void()>& body) {
  try {
    supervisor_.check();
    workers_.execute(body);
    supervisor_.check();
  } catch (...) {
    supervisor_.fail();
  }
  supervisor_.rethrow_failure();
}

TaskId Run::task(const TaskLabel& label, std::span<const TaskId> dependencies,
                 const std::function<void(stages::Executor&)>& body) {
  TaskId last_strand = 0;
  try {
    workers_.place(label, [&] {
      TaskExecutor executor(services_, label, dependencies);
      body(executor);
      last_strand = executor.end_strand();
    });
  } catch (...) {
    supervisor_.fail();
    throw;
  }
  return last_strand;
}

void Run::finish() {
  progress_.report_done();
  if (report_ == nullptr) return;
  std::move(log_).summarise(*report_);
  report_->sweeps = {swept_nodes_[0], swept_nodes_[1]};
  report_->threads = threads();
  report_->peak_bytes = memory_.peak_bytes();
}

}  // namespace keyportal::pipeline
