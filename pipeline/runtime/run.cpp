#include "pipeline/runtime/run.hpp"

namespace keyportal::pipeline {

Run::Run(const BuildOptions& options, std::uint64_t useful_threads, const SystemLimits& limits)
    : report_(options.report),
      memory_(own_memory_.emplace(options.memory_limit, limits)),
      log_(report_ != nullptr, memory_),
      workers_(options, useful_threads, &limits),
      progress_(options.progress),
      supervisor_(options.stop, workers_, memory_, progress_) {}

Run::Run(const BuildOptions& options, MemoryBudget& memory)
    : report_(options.report),
      widening_(&options),
      memory_(memory),
      log_(report_ != nullptr, memory_),
      workers_({.threads = 1}, 1),
      progress_(options.progress),
      supervisor_(options.stop, workers_, memory_, progress_) {
  memory_.forget_peak();
  supervisor_.skip_tick();
}

bool Run::gains_by(std::uint64_t useful_threads) const {
  return widening_ != nullptr && useful_threads >= 2ULL * workers_.count();
}

void Run::widen(std::uint64_t useful_threads) {
  if (!gains_by(useful_threads)) return;
  workers_ = Workers(*widening_, useful_threads, &memory_.system());
  services_.threads = workers_.count();
  if (workers_.count() == workers_.allowed()) widening_ = nullptr;
}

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
  try {
    TaskExecutor executor(services_, label, dependencies);
    body(executor);
    return executor.end_strand();
  } catch (...) {
    supervisor_.fail();
    throw;
  }
}

void Run::finish() {
  progress_.report_done();
  if (report_ == nullptr) return;
  std::move(log_).summarise(workers_.count(), *report_);
  report_->sweeps = {swept_nodes_[0], swept_nodes_[1]};
  report_->threads = widening_ != nullptr ? Workers(*widening_, 1, &memory_.system()).allowed()
                                          : workers_.allowed();
  report_->peak_bytes = memory_.peak_bytes();
}

}  // namespace keyportal::pipeline
