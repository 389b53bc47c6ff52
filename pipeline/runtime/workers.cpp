#include "pipeline/runtime/workers.hpp"

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/task.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>
#include <unistd.h>

#include <deque>
#include <exception>
#include <keyportal/errors.hpp>
#include <optional>
#include <system_error>
#include <thread>

#include "core/src/forks.hpp"
#include "pipeline/runtime/topology.hpp"

namespace keyportal::pipeline {
namespace {

constexpr unsigned most_threads = 8192;

template <class Body>
std::jthread start_thread(std::vector<unsigned> cpus, Body body) {
  try {
    return std::jthread([cpus = std::move(cpus), body] {
      const Binding binding(cpus);
      body();
    });
  } catch (const std::system_error& error) {
    throw ResourceError(fmt::format("cannot start a thread ({}): try fewer", error.what()));
  }
}

/// The CPUs of the whole process, which is what TBB takes for the machine's size.
unsigned process_cpus() {
  CpuMask mask{};
  return sched_getaffinity(getpid(), sizeof mask, mask.data()) == 0
             ? CPU_COUNT_S(sizeof mask, mask.data())
             : 1;
}

/// A thread that has used TBB before is in an implicit arena of the machine's size, which looks
/// like one that the caller chose. Staying is right for both, unless it would break the quota.
bool stays_in_callers_arena(unsigned usable_threads) {
  if (tbb::this_task_arena::current_thread_index() < 0) return false;
  const auto size = static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
  return tbb::task::current_context() != nullptr || size != process_cpus() ||
         size <= usable_threads;
}

/// Where the program has set no limit, TBB reports the machine's size, which is none for us. The
/// least of all limits counts, so a high one of our own shows whether there is another.
unsigned within_global_limit(unsigned wanted) {
  constexpr auto parallelism = tbb::global_control::max_allowed_parallelism;
  if (wanted <= tbb::global_control::active_value(parallelism)) return wanted;
  const tbb::global_control highest(parallelism, most_threads);
  return std::min<std::size_t>(wanted, tbb::global_control::active_value(parallelism));
}

/// A thread that takes an arena's tasks for as long as this object lives.
class Helper {
 public:
  Helper(tbb::task_arena& arena, std::vector<unsigned> cpus) {
    // The group waits for a task that never runs, until the handle to it is dropped.
    duty_ = group_.defer([] {});
    thread_ = start_thread(std::move(cpus), [&] { arena.execute([&] { group_.wait(); }); });
  }

 private:
  tbb::task_group_context context_{tbb::task_group_context::isolated};
  tbb::task_group group_{context_};
  std::jthread thread_;
  tbb::task_handle duty_;
};

}  // namespace

Workers::Workers(const BuildOptions& options, std::uint64_t useful, const SystemLimits* limits)
    : allowed_(options.threads) {
  if (options.threads > most_threads) {
    throw UsageError(fmt::format("at most {} threads, not {}", most_threads, options.threads));
  }
  if (UnforkableWork::was_cut_off()) allowed_ = 1;
  if (allowed_ == 1 && (!options.pin_threads || UnforkableWork::was_cut_off())) return;
  const UnforkableWork asking;
  if (allowed_ == 0) {
    allowed_ = (limits != nullptr ? *limits : SystemLimits()).usable_threads(allowed_cpus().size());
    if (stays_in_callers_arena(allowed_)) {
      allowed_ = static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
      if (tbb::task_group_context* group = tbb::task::current_context())
        caller_cancelled_ = [group] { return group->is_group_execution_cancelled(); };
      // The caller's threads are not ours to pin.
      in_callers_arena_ = !options.pin_threads;
    }
  }
  allowed_ = within_global_limit(allowed_);
  count_ = std::clamp<std::uint64_t>(useful, 1, allowed_);
  if (!options.pin_threads) return;
  for (const Cpu& cpu : Topology::detect().cpus) pinned_cpus_.push_back(cpu.number);
}

std::vector<unsigned> Workers::cpus_of_thread(unsigned thread) const {
  if (pinned_cpus_.empty()) return {};
  return {pinned_cpus_[thread % pinned_cpus_.size()]};
}

/// Threads inherit their affinity, so this one is pinned only after it has started the others.
void Workers::lead(const std::function<void()>& body) const {
  // All slots are reserved, so none of TBB's workers enters.
  tbb::task_arena arena(static_cast<int>(count_), count_);
  arena.initialize();
  std::deque<Helper> helpers;
  for (unsigned thread = 1; thread < count_; ++thread)
    helpers.emplace_back(arena, cpus_of_thread(thread));
  const Binding binding(cpus_of_thread(0));
  arena.execute(body);
}

void Workers::execute(const std::function<void()>& body) const {
  std::optional<UnforkableWork> in_tbb;
  if (count_ > 1) in_tbb.emplace();
  if (in_callers_arena_ || count_ == 1) {
    const Binding binding(cpus_of_thread(0));
    return body();
  }
  // The calling thread only waits, so that the build does not change its arena.
  std::exception_ptr failure;
  start_thread({}, [&] {
    try {
      lead(body);
    } catch (...) {
      failure = std::current_exception();
    }
  }).join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace keyportal::pipeline
