#include "pipeline/runtime/workers.hpp"

#include <fmt/core.h>
#include <tbb/info.h>
#include <tbb/task.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <deque>
#include <exception>
#include <keyportal/errors.hpp>
#include <system_error>
#include <thread>

#include "pipeline/runtime/placement.hpp"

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

/// A thread that has used TBB before is in an implicit arena of the machine's size, which looks
/// like one that the caller chose. Staying is right for both, unless it would break the quota.
bool stays_in_callers_arena(unsigned usable_threads) {
  if (tbb::this_task_arena::current_thread_index() < 0) return false;
  const int size = tbb::this_task_arena::max_concurrency();
  return tbb::task::current_context() != nullptr || size != tbb::info::default_concurrency() ||
         static_cast<unsigned>(size) <= usable_threads;
}

}  // namespace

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

/// An arena that none of TBB's workers enters.
struct Team {
  explicit Team(unsigned slots) : arena(static_cast<int>(slots), slots) { arena.initialize(); }

  tbb::task_arena arena;
  std::deque<Helper> helpers;
};

struct Workers::State {
  unsigned count = 1;
  bool in_callers_arena = false;
  tbb::task_group_context* callers_group = nullptr;
  std::unique_ptr<Placement> placement = std::make_unique<Placement>();
  std::deque<Team> node_teams;

  void start_node_teams() {
    for (const std::vector<unsigned>& cpus : placement->nodes()) {
      // Any thread of the build may come in with a cluster.
      Team& team = node_teams.emplace_back(count + static_cast<unsigned>(cpus.size()));
      for (std::size_t i = 0; i < cpus.size(); ++i) team.helpers.emplace_back(team.arena, cpus);
    }
  }

  /// Threads inherit their affinity, so this one is pinned only after it has started the others.
  void lead(const std::function<void()>& body) {
    Team team(count);
    for (unsigned thread = 1; thread < count; ++thread) {
      team.helpers.emplace_back(team.arena, placement->cpus_of_thread(thread));
    }
    start_node_teams();
    const Binding binding(placement->cpus_of_thread(0));
    team.arena.execute(body);
  }
};

Workers::Workers(const BuildOptions& options, const SystemLimits& limits, const Topology* topology)
    : state_(std::make_unique<State>()) {
  if (options.threads > most_threads) {
    throw UsageError(fmt::format("at most {} threads, not {}", most_threads, options.threads));
  }
  State& state = *state_;
  state.count = options.threads;
  if (state.count == 0) {
    const std::size_t cpus = topology != nullptr ? topology->cpus.size() : allowed_cpus().size();
    state.count = limits.usable_threads(static_cast<unsigned>(cpus));
    if (topology == nullptr && stays_in_callers_arena(state.count)) {
      state.count = static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
      state.callers_group = tbb::task::current_context();
      // The caller's threads are not ours to pin.
      state.in_callers_arena = !options.pin_threads;
    }
  }
  if (!state.in_callers_arena &&
      (topology != nullptr || options.pin_threads || may_have_numa_nodes())) {
    state.placement = std::make_unique<Placement>(
        topology != nullptr ? *topology : Topology::detect(), state.count, options.pin_threads);
  }
}

Workers::~Workers() = default;

unsigned Workers::count() const { return state_->count; }

bool Workers::caller_cancelled() const {
  return state_->callers_group != nullptr && state_->callers_group->is_group_execution_cancelled();
}

void Workers::execute(const std::function<void()>& body) {
  if (state_->in_callers_arena) return body();
  // The calling thread only waits, so that the build changes neither its affinity nor its arena.
  std::exception_ptr failure;
  start_thread({}, [&] {
    try {
      state_->lead(body);
    } catch (...) {
      failure = std::current_exception();
    }
    state_->node_teams.clear();
  }).join();
  if (failure) std::rethrow_exception(failure);
}

void Workers::place(const TaskLabel& label, const std::function<void()>& body) {
  Placement& placement = *state_->placement;
  const std::optional<std::size_t> node = placement.begin(label);
  if (!node) return body();
  const Binding binding(placement.nodes()[*node]);
  state_->node_teams[*node].arena.execute(body);
  placement.end(label, *node);
}

}  // namespace keyportal::pipeline
