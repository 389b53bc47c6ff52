// The whole build, as a oneTBB flow graph:
//
//   normalise - embed - scales -+- rough oracle (Thorup) ------------------------------+- freeze
//                               +- per rung: cover - per cluster: subdivide -          |
//                                  shortcuts - per scale: portals, sweep - classes ----+
//
// Rungs, clusters and scales run concurrently. Inside a node, a stage forks for the children of
// each node of the subdivision, and again for the row blocks of a large one. The default method is
// one rung with one cluster and several scales; with eta, each cluster of each rung has one scale.
#include "pipeline/task_graph.hpp"

#include <tbb/flow_graph.h>

#include <keyportal/errors.hpp>
#include <mutex>
#include <optional>

#include "pipeline/runtime/gate.hpp"
#include "pipeline/runtime/run.hpp"
#include "pipeline/steps.hpp"

namespace keyportal::pipeline {
namespace {

namespace flow = tbb::flow;
using stages::Executor;
using Work = std::shared_ptr<ClusterWork>;

struct RungMessage {
  int rung;
  TaskId after;
};

struct ScaleMessage {
  Work work;
  std::size_t scale;
  TaskId after;
};

/// Each vertex counts once in each of subdivide, eliminate, shortcuts and a sweep.
constexpr std::uint64_t passes = 4;

class TaskGraph {
 public:
  TaskGraph(Run& run, Steps& steps, std::uint64_t vertices)
      : run_(run), steps_(steps), vertices_(vertices) {
    flow::make_edge(subdivide_, shortcuts_);
    flow::make_edge(flow::output_port<0>(shortcuts_), sweep_);
    flow::make_edge(flow::output_port<0>(sweep_), classes_);
  }

  Oracle build() {
    try {
      prepare();
    } catch (...) {
      graph_.cancel();
      graph_.wait_for_all();
      throw;
    }
    graph_.wait_for_all();
    if (graph_.is_cancelled()) throw Cancelled();
    std::optional<Oracle> oracle;
    run_.task({"freeze"}, finished_, [&](Executor& e) { oracle = steps_.freeze(e); });
    return *oracle;
  }

 private:
  template <class Body>
  TaskId task(const TaskLabel& label, TaskId after, const Body& body) {
    return run_.task(label, {&after, 1}, body);
  }
  [[nodiscard]] TaskLabel label(std::string_view stage, const ClusterWork& work,
                                int scale = 0) const {
    return {stage, work.rung + scale, work.number, -1, work.vertices / (vertices_ + 1.0)};
  }
  void finish(TaskId last) {
    const std::lock_guard lock(mutex_);
    finished_.push_back(last);
  }

  void prepare() {
    // Freezing counts as one more pass.
    run_.expect(vertices_);
    std::vector<int> rungs;
    TaskId done = run_.task({"normalise"}, {}, [&](Executor& e) { steps_.normalise(e); });
    done = task({"embed"}, done, [&](Executor& e) { steps_.embed(e); });
    done = task({"scales"}, done, [&](Executor& e) { rungs = steps_.choose_scales(e); });
    finish(done);
    run_.expect(passes * vertices_ * (rungs.size() + (steps_.needs_rough_oracle() ? 1 : 0)));
    if (steps_.needs_rough_oracle()) rough_.try_put(done);
    for (const int rung : rungs) {
      gate_.submit(cover_bytes(), [this, rung, done] { cover_.try_put({rung, done}); });
    }
  }

  [[nodiscard]] std::uint64_t cover_bytes() const { return 600 * vertices_; }

  void rough_oracle(TaskId after) {
    finish(task({"subdivide"}, after, [&](Executor& e) { steps_.rough_oracle(e); }));
  }

  void cover(const RungMessage& message) {
    std::vector<Work> clusters;
    const TaskId done = task({"cover", message.rung}, message.after,
                             [&](Executor& e) { clusters = steps_.cover(message.rung, e); });
    finish(done);
    std::uint64_t covered = 0;
    for (const Work& work : clusters) covered += work->vertices;
    run_.expect(passes * (covered - std::min(covered, vertices_)));
    for (const Work& work : clusters) {
      work->after = {done};
      gate_.submit(work->working_bytes(), [this, work] { subdivide_.try_put(work); });
    }
    gate_.release(cover_bytes());
  }

  Work subdivide(const Work& work) {
    work->after = {run_.task(label("subdivide", *work), work->after,
                             [&](Executor& e) { steps_.subdivide(*work, e); })};
    return work;
  }

  template <class Port>
  void shortcuts(const Work& work, Port& sweeps) {
    const TaskId done = run_.task(label("shortcuts", *work), work->after,
                                  [&](Executor& e) { steps_.shortcuts(*work, e); });
    const std::size_t scales = work->scales.size();
    run_.expect((scales - 1) * work->vertices);
    // The message after the last scale's is for the table of classes.
    work->after.resize(scales + 1);
    work->running = scales + 1;
    for (std::size_t scale = 0; scale <= scales; ++scale) sweeps.try_put({work, scale, done});
  }

  template <class Port>
  void sweep(const ScaleMessage& message, Port& swept) {
    ClusterWork& work = *message.work;
    work.after[message.scale] =
        message.scale < work.scales.size()
            ? task(label("sweep", work, message.scale), message.after,
                   [&](Executor& e) { steps_.sweep(work, message.scale, e); })
            : task(label("classes", work), message.after,
                   [&](Executor& e) { steps_.class_table(work, e); });
    if (--work.running == 0) swept.try_put(message.work);
  }

  void classes(const Work& work) {
    finish(run_.task(label("classes", *work), work->after,
                     [&](Executor& e) { steps_.classes(*work, e); }));
    gate_.release(work->working_bytes());
  }

  Run& run_;
  Steps& steps_;
  std::uint64_t vertices_;
  Gate gate_{run_.memory()};
  std::mutex mutex_;
  std::vector<TaskId> finished_;

  flow::graph graph_;
  flow::function_node<TaskId> rough_{graph_, flow::unlimited,
                                     [this](TaskId after) { rough_oracle(after); }};
  flow::function_node<RungMessage> cover_{graph_, flow::unlimited,
                                          [this](const RungMessage& rung) { cover(rung); }};
  flow::function_node<Work, Work> subdivide_{graph_, flow::unlimited,
                                             [this](const Work& work) { return subdivide(work); }};
  flow::multifunction_node<Work, std::tuple<ScaleMessage>> shortcuts_{
      graph_, flow::unlimited,
      [this](const Work& work, auto& ports) { shortcuts(work, std::get<0>(ports)); }};
  flow::multifunction_node<ScaleMessage, std::tuple<Work>> sweep_{
      graph_, flow::unlimited,
      [this](const ScaleMessage& scale, auto& ports) { sweep(scale, std::get<0>(ports)); }};
  flow::function_node<Work> classes_{graph_, flow::unlimited,
                                     [this](const Work& work) { classes(work); }};
};

}  // namespace

Oracle run_task_graph(const Graph& graph, const BuildOptions& options,
                      std::vector<index::NodeKey> homes) {
  check_options(options);
  Run run(options);
  std::optional<Oracle> oracle;
  run.execute([&] {
    Steps steps(graph, {options.method, options.epsilon, options.eta}, std::move(homes));
    oracle = TaskGraph(run, steps, graph.vertex_count()).build();
  });
  run.finish();
  return *oracle;
}

}  // namespace keyportal::pipeline
