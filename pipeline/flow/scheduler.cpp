// A phase is a continue_node, which starts when all phases before it have sent word, and a
// broadcast_node, through which it sends word itself. In between, its jobs pass the gate and then a
// function_node of unlimited concurrency. One thread takes the phases and the jobs in their order.
#include "pipeline/flow/scheduler.hpp"

#include <tbb/flow_graph.h>

#include <algorithm>
#include <deque>
#include <keyportal/errors.hpp>
#include <map>
#include <mutex>

#include "pipeline/flow/stage_progress.hpp"
#include "pipeline/runtime/gate.hpp"
#include "pipeline/runtime/run.hpp"

namespace keyportal::pipeline {
namespace {

namespace flow = tbb::flow;
using Start = std::function<void()>;

struct Common {
  Run& run;
  std::uint64_t vertices;
  std::optional<TaskId> before;
  /// Has a job started, once its bytes fit.
  std::function<void(std::uint64_t bytes, Start)> submit{};
};

class PhaseNode {
 public:
  PhaseNode(Common& common, std::string_view stage, std::vector<PhaseNode*> earlier,
            decltype(Job::body) body)
      : after(std::move(earlier)),
        common_(common),
        stage_(stage),
        progress_(common.run.progress(), stage),
        body_(std::move(body)) {}

  void start() {
    std::vector<TaskId> before;
    for (const PhaseNode* earlier : after) before.push_back(earlier->last_);
    if (after.empty() && common_.before) before.push_back(*common_.before);
    run_job({.stage = stage_, .progress_a_vertex = progress_.a_vertex(common_.vertices)}, before,
            body_, 1);
  }

  const std::vector<PhaseNode*> after;
  std::function<void()> send_word = [] {};

 private:
  /// `share` is the job's part of the phase's progress, which it hands on to its own jobs.
  void run_job(const TaskLabel& label, std::span<const TaskId> before,
               const decltype(Job::body)& body, double share) {
    std::vector<Job> jobs;
    const TaskId end =
        common_.run.task(label, before, [&](stages::Executor& executor) { jobs = body(executor); });
    std::ranges::stable_sort(jobs, std::greater(), &Job::vertices);
    double vertices = 0;
    for (const Job& job : jobs) vertices += job.vertices;
    {
      const std::lock_guard lock(mutex_);
      ends_.push_back(end);
      unfinished_ += jobs.size();
    }
    for (Job& job : jobs) {
      const std::uint64_t bytes = job.bytes;
      common_.submit(bytes, [this, job = std::move(job), end, a_vertex = share / (vertices + 1)] {
        run_job({job.stage, job.scale, job.cluster, -1, a_vertex * progress_.a_vertex(0)},
                {&end, 1}, job.body, a_vertex * job.vertices);
      });
    }
    std::unique_lock lock(mutex_);
    if (--unfinished_ > 0) return;
    lock.unlock();
    finish();
  }

  void finish() {
    const auto nothing = [](stages::Executor& /*executor*/) {};
    last_ = ends_.size() == 1 ? ends_[0] : common_.run.task({stage_}, ends_, nothing);
    progress_.finish();
    send_word();
    common_.run.task({stage_}, {&last_, 1}, [&](stages::Executor& /*executor*/) { body_ = {}; });
  }

  Common& common_;
  std::string_view stage_;
  StageProgress progress_;
  decltype(Job::body) body_;
  TaskId last_ = 0;
  std::mutex mutex_;
  std::vector<TaskId> ends_;
  std::size_t unfinished_ = 1;
};

void run_in_parallel(Common& common, std::deque<PhaseNode>& phases) {
  flow::graph graph;
  Gate gate(common.run.memory());
  flow::function_node<Start> jobs(graph, flow::unlimited, [](const Start& start) { start(); });
  common.submit = [&](std::uint64_t bytes, Start start) {
    gate.submit(bytes, [&, bytes, start = std::move(start)] {
      jobs.try_put([&gate, bytes, start] {
        start();
        gate.release(bytes);
      });
    });
  };
  struct Ends {
    Ends(flow::graph& of, PhaseNode& phase)
        : start(of, [&phase](flow::continue_msg /*word*/) { phase.start(); }), done(of) {}

    flow::continue_node<flow::continue_msg> start;
    flow::broadcast_node<flow::continue_msg> done;
  };
  std::map<const PhaseNode*, Ends> ends;
  for (PhaseNode& phase : phases) {
    Ends& own = ends.try_emplace(&phase, graph, phase).first->second;
    phase.send_word = [&own] { own.done.try_put({}); };
    for (const PhaseNode* earlier : phase.after) flow::make_edge(ends.at(earlier).done, own.start);
  }
  try {
    for (const PhaseNode& phase : phases) {
      if (phase.after.empty()) ends.at(&phase).start.try_put({});
    }
  } catch (...) {
    graph.cancel();
    graph.wait_for_all();
    throw;
  }
  graph.wait_for_all();
  if (graph.is_cancelled()) throw Cancelled();
}

}  // namespace

struct Scheduler::State {
  Common common;
  std::deque<PhaseNode> phases{};
};

Scheduler::Scheduler(Run& run, std::uint64_t vertices, std::optional<TaskId> before)
    : state_(new State{{run, vertices, before}}) {
  weigh_sums(run.progress(), vertices);
}

Scheduler::~Scheduler() = default;

Scheduler::Node Scheduler::add(std::string_view stage, std::span<const Node> after,
                               decltype(Job::body) body) {
  std::deque<PhaseNode>& phases = state_->phases;
  std::vector<PhaseNode*> earlier;
  for (const Node node : after) {
    if (std::count(earlier.begin(), earlier.end(), &phases[node]) == 0)
      earlier.push_back(&phases[node]);
  }
  phases.emplace_back(state_->common, stage, std::move(earlier), std::move(body));
  return phases.size() - 1;
}

void Scheduler::run() {
  if (state_->common.run.parallel()) return run_in_parallel(state_->common, state_->phases);
  state_->common.submit = [](std::uint64_t /*bytes*/, const Start& start) { start(); };
  for (PhaseNode& phase : state_->phases) phase.start();
}

}  // namespace keyportal::pipeline
