// A phase is a continue_node, which starts when all phases before it have sent word, and a
// broadcast_node, through which it sends word itself. In between, the jobs of a phase that has many
// pass the gate and then a function_node of unlimited concurrency.
#include "pipeline/flow/scheduler.hpp"

#include <tbb/flow_graph.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <keyportal/errors.hpp>
#include <numeric>

#include "pipeline/flow/stage_progress.hpp"
#include "pipeline/runtime/gate.hpp"
#include "pipeline/runtime/run.hpp"

namespace keyportal::pipeline {
namespace {

namespace flow = tbb::flow;

struct Common {
  Run& run;
  std::uint64_t vertices;
  Gate gate{run.memory()};
  flow::graph graph{};
};

class PhaseNode {
 public:
  PhaseNode(Common& common, std::string_view stage, std::vector<PhaseNode*> after)
      : common_(common),
        stage_(stage),
        progress_(common.run.progress(), stage),
        after_(std::move(after)),
        start_(common.graph, [this](flow::continue_msg /*word*/) { start(); }),
        job_runner_(common.graph, flow::unlimited, [this](std::size_t job) { run_job(job); }),
        done_(common.graph) {
    for (PhaseNode* earlier : after_) flow::make_edge(earlier->done_, start_);
  }

  void start_if_first() {
    if (after_.empty()) start_.try_put({});
  }

  /// Either of `body` and `list` is set.
  std::function<void(stages::Executor&)> body;
  std::function<std::vector<Job>(stages::Executor&)> list;
  Scheduler::JobBody job_body;

 private:
  void start() {
    std::vector<TaskId> before;
    for (const PhaseNode* earlier : after_) before.push_back(earlier->last_);
    if (body) {
      const TaskLabel label{.stage = stage_,
                            .progress_a_vertex = progress_.a_vertex(common_.vertices)};
      last_ = common_.run.task(
          label, before, [&](stages::Executor& executor) { std::exchange(body, {})(executor); });
      return finish();
    }
    std::vector<std::size_t> order;
    last_ = common_.run.task({stage_}, before, [&](stages::Executor& executor) {
      jobs_ = list(executor);
      order = largest_first();
    });
    // Handing the jobs out is serial, and so counts as one more of them.
    job_ends_.resize(jobs_.size() + 1);
    running_ = job_ends_.size();
    job_ends_.back() = common_.run.task({stage_}, {&last_, 1}, [&](stages::Executor& /*executor*/) {
      for (const Job& job : jobs_) job_vertices_ += job.vertices;
      for (const std::size_t job : order) {
        common_.gate.submit(jobs_[job].bytes, [this, job] { job_runner_.try_put(job); });
      }
    });
    if (--running_ == 0) join_jobs();
  }

  [[nodiscard]] std::vector<std::size_t> largest_first() const {
    std::vector<std::size_t> order(jobs_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](auto a, auto b) { return jobs_[a].vertices > jobs_[b].vertices; });
    return order;
  }

  void run_job(std::size_t number) {
    const Job& job = jobs_[number];
    const TaskLabel label{stage_,
                          job.scale,
                          job.cluster,
                          -1,
                          job.vertices / (common_.vertices + 1.0),
                          progress_.a_vertex(job_vertices_)};
    job_ends_[number] = common_.run.task(
        label, {&last_, 1}, [&](stages::Executor& executor) { job_body(number, job, executor); });
    common_.gate.release(job.bytes);
    if (--running_ == 0) join_jobs();
  }

  void join_jobs() {
    last_ = common_.run.task({stage_}, job_ends_, [&](stages::Executor& /*executor*/) {
      list = {};
      job_body = {};
    });
    finish();
  }

  void finish() {
    progress_.finish();
    done_.try_put({});
  }

  Common& common_;
  std::string_view stage_;
  StageProgress progress_;
  std::vector<PhaseNode*> after_;
  TaskId last_ = 0;
  std::vector<Job> jobs_;
  std::uint64_t job_vertices_ = 0;
  std::vector<TaskId> job_ends_;
  std::atomic<std::size_t> running_ = 0;

  flow::continue_node<flow::continue_msg> start_;
  flow::function_node<std::size_t> job_runner_;
  flow::broadcast_node<flow::continue_msg> done_;
};

}  // namespace

struct Scheduler::State {
  Common common;
  std::deque<PhaseNode> phases{};

  PhaseNode& add(std::string_view stage, const std::vector<Node>& after) {
    std::vector<PhaseNode*> earlier;
    for (const Node node : after) {
      if (std::count(earlier.begin(), earlier.end(), &phases[node]) == 0)
        earlier.push_back(&phases[node]);
    }
    return phases.emplace_back(common, stage, std::move(earlier));
  }
};

Scheduler::Scheduler(Run& run, std::uint64_t vertices) : state_(new State{{run, vertices}}) {
  weigh_sums(run.progress(), vertices);
}

Scheduler::~Scheduler() = default;

Scheduler::Node Scheduler::add(std::string_view stage, const std::vector<Node>& after,
                               std::function<void(stages::Executor&)> body) {
  state_->add(stage, after).body = std::move(body);
  return state_->phases.size() - 1;
}

Scheduler::Node Scheduler::add_each(std::string_view stage, const std::vector<Node>& after,
                                    std::function<std::vector<Job>(stages::Executor&)> list,
                                    JobBody body) {
  PhaseNode& phase = state_->add(stage, after);
  phase.list = std::move(list);
  phase.job_body = std::move(body);
  return state_->phases.size() - 1;
}

void Scheduler::run() {
  flow::graph& graph = state_->common.graph;
  try {
    for (PhaseNode& phase : state_->phases) phase.start_if_first();
  } catch (...) {
    graph.cancel();
    graph.wait_for_all();
    throw;
  }
  graph.wait_for_all();
  if (graph.is_cancelled()) throw Cancelled();
}

}  // namespace keyportal::pipeline
