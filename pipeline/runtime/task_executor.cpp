#include "pipeline/runtime/task_executor.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <atomic>
#include <utility>

namespace keyportal::pipeline {

struct ThreadScratch::Stacks {
  explicit Stacks(stages::Account& account) : spares(account), of_thread(std::ref(spares)) {}

  stages::SpareChunks spares;

  /// TBB's own allocator has locks that a fork does not free.
  tbb::enumerable_thread_specific<stages::Scratch, std::allocator<stages::Scratch>> of_thread;
};

ThreadScratch::ThreadScratch(stages::Account& account)
    : stacks_(std::make_unique<Stacks>(account)) {}

ThreadScratch::~ThreadScratch() = default;

stages::Scratch& ThreadScratch::of_this_thread() { return stacks_->of_thread.local(); }

TaskExecutor::TaskExecutor(const Services& services, const TaskLabel& label,
                           std::span<const TaskId> dependencies)
    : services_(services),
      scratch_(services.scratch.of_this_thread()),
      label_(label),
      dependencies_(dependencies),
      start_(services.log.now()) {
  services_.supervisor.tick(label_.stage);
}

void TaskExecutor::for_each(std::size_t count, const Body& body) {
  if (count == 0) return;
  const TaskId fork = end_strand();
  std::vector<TaskId> ends(count);
  std::atomic<std::size_t> next_item = 0;
  const auto run_next_item = [&](std::size_t /*turn*/) {
    const std::size_t item = next_item++;
    try {
      TaskExecutor inner(services_, label_, {&fork, 1});
      body(item, inner);
      ends[item] = inner.end_strand();
    } catch (...) {
      services_.supervisor.fail();
      throw;
    }
  };
  try {
    if (count == 1 || services_.threads == 1 || !services_.memory.has_room_for(services_.threads)) {
      for (std::size_t turn = 0; turn < count; ++turn) run_next_item(turn);
    } else {
      // Cancelling an outer group does not reach an isolated one, which so skips no item silently.
      tbb::task_group_context group(tbb::task_group_context::isolated);
      tbb::parallel_for(std::size_t{0}, count, run_next_item, tbb::simple_partitioner(), group);
    }
  } catch (...) {
    services_.supervisor.fail();
    services_.supervisor.rethrow_failure();
  }
  begin_strand(std::move(ends));
}

void TaskExecutor::enter(std::string_view stage, int level) {
  if (stage == label_.stage && level == label_.level) return;
  begin_strand({end_strand()});
  label_.stage = stage;
  label_.level = level;
}

void TaskExecutor::enter_scale(int scale, std::size_t scales) {
  begin_strand({end_strand()});
  label_.scale = scale;
  label_.progress_a_vertex /= scales;
}

void TaskExecutor::advance_sums(double sums) {
  services_.progress.add_sums(sums, label_.stage);
  services_.supervisor.tick(label_.stage);
}

void TaskExecutor::advance(std::size_t vertices) {
  constexpr std::size_t worth_a_shared_write = 4096;
  unreported_ += vertices;
  if (unreported_ >= worth_a_shared_write) hand_in_progress();
  services_.supervisor.tick(label_.stage);
}

TaskId TaskExecutor::end_strand() {
  hand_in_progress();
  return services_.log.add(label_, start_, dependencies_);
}

void TaskExecutor::begin_strand(std::vector<TaskId> dependencies) {
  joined_ = std::move(dependencies);
  dependencies_ = joined_;
  start_ = services_.log.now();
}

void TaskExecutor::hand_in_progress() {
  services_.progress.add_vertices(label_.progress_a_vertex * std::exchange(unreported_, 0),
                                  label_.stage);
}

}  // namespace keyportal::pipeline
