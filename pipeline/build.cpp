#include <fmt/core.h>

#include <algorithm>
#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <tuple>

#include "core/src/file/image_writer.hpp"
#include "pipeline/task_graph.hpp"

namespace keyportal {
namespace {

/// Where an edge is changed twice, the later change holds.
Graph with_changes(const Graph& graph, std::span<const Edge> changes) {
  std::vector<Edge> edges(graph.edges().begin(), graph.edges().end());
  const auto before = [](const Edge& a, const Edge& b) {
    return std::tie(a.u, a.v) < std::tie(b.u, b.v);
  };
  for (const Edge& change : changes) {
    const Edge wanted{std::min(change.u, change.v), std::max(change.u, change.v), change.length};
    const auto found = std::lower_bound(edges.begin(), edges.end(), wanted, before);
    if (found == edges.end() || before(wanted, *found)) {
      throw InputError("", 0,
                       fmt::format("the graph has no edge between {} and {}",
                                   graph.ids().name({change.u}), graph.ids().name({change.v})));
    }
    *found = wanted;
  }
  return Graph({.ids = graph.ids(), .edges = std::move(edges), .coordinates = graph.coordinates()});
}

}  // namespace

Oracle build(const Graph& graph, const BuildOptions& options) {
  return pipeline::run_task_graph(graph, options, {});
}

Oracle rebuild(const Oracle& oracle, std::span<const Edge> changes, const BuildOptions& options) {
  BuildOptions same = options;
  same.epsilon = oracle.info().epsilon;
  same.method = oracle.info().method;
  same.eta = oracle.info().eta;
  return pipeline::run_task_graph(with_changes(oracle.graph(), changes), same,
                                  index_of(oracle).homes());
}

}  // namespace keyportal
