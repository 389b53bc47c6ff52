// A graph is checked and merged once, when it is made.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>
#include <keyportal/graph.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/merge_edges.hpp"
#include "core/src/parallel/thread_loops.hpp"

namespace keyportal {

namespace {

[[noreturn]] void refuse(const std::string& cause) { throw InputError("", 0, cause); }

void check_edges(std::span<const Edge> edges, const VertexIds& ids, Loops& loops) {
  const std::uint32_t count = ids.size();
  const auto highest = [&](std::size_t i) { return std::max(edges[i].u, edges[i].v); };
  const std::size_t bad = find_first(loops, edges.size(), [&](std::size_t i) {
    return highest(i) >= count || length_fault(edges[i].length) != nullptr;
  });
  if (bad == edges.size()) return;
  if (highest(bad) >= count) {
    refuse(fmt::format("edge {} names vertex index {}, out of range for {} vertices", bad,
                       highest(bad), count));
  }
  check_length(edges[bad], ids);
}

void check_coordinates(const Coordinates& coordinates, const VertexIds& ids, Loops& loops) {
  const std::uint64_t dimensions = coordinates.dimensions;
  if (dimensions == 1 || dimensions > 3) {
    refuse(fmt::format("coordinates have 2 or 3 dimensions, not {}", dimensions));
  }
  if (coordinates.values.size() != dimensions * ids.size()) {
    refuse(fmt::format("{} vertices in {} dimensions need {} coordinate values, not {}", ids.size(),
                       dimensions, dimensions * ids.size(), coordinates.values.size()));
  }
  const std::vector<double>& values = coordinates.values;
  const std::size_t bad =
      find_first(loops, values.size(), [&](std::size_t i) { return !std::isfinite(values[i]); });
  if (bad == values.size()) return;
  const Vertex vertex{static_cast<std::uint32_t>(bad / dimensions)};
  refuse(fmt::format("a coordinate of vertex {} is not finite", ids.name(vertex)));
}

}  // namespace

void check_length(const Edge& edge, const VertexIds& ids) {
  if (const char* fault = length_fault(edge.length)) {
    refuse(fmt::format("the length {} of the edge from {} to {} {}", edge.length,
                       ids.name({edge.u}), ids.name({edge.v}), fault));
  }
}

Graph::Graph() : state_(std::make_shared<State>()) {}

Graph::Graph(std::uint32_t vertex_count, std::span<const Edge> edges)
    : Graph(GraphParts{.ids = VertexIds::range(vertex_count),
                       .edges = {edges.begin(), edges.end()}}) {}

Graph::Graph(GraphParts parts) {
  ThreadLoops loops(parts.threads);
  Buffer<Edge> edges(parts.edges.size());
  copy_all(loops, std::exchange(parts.edges, {}), edges.data());
  *this = GraphAccess::make(std::move(parts), std::move(edges), loops);
}

Graph GraphAccess::make(GraphParts parts, Buffer<Edge> edges, Loops& loops, GraphDetails details) {
  check_edges(edges, parts.ids, loops);
  check_coordinates(parts.coordinates, parts.ids, loops);
  if (parts.levels && parts.coordinates.dimensions != 3)
    refuse("levels need coordinates in 3 dimensions");
  details.levels = parts.levels;
  if (!parts.kinds.empty()) details.marked = marked_edges(parts, edges, loops);
  if (!parts.curves.empty()) details.courses = courses_of(parts, edges);
  std::shared_ptr<Links> links = parts.keep_directions ? std::make_shared<Links>() : nullptr;
  MergedEdges merged = links ? merge_arcs(std::move(edges), parts.directed, *links, loops)
                             : merge_edges(std::move(edges), parts.directed, loops);
  if (parts.strict && !links && merged.first_asymmetry)
    refuse(merged.first_asymmetry->describe(parts.ids));
  merged.report.notes = std::move(parts.notes);
  const auto storage = std::make_shared<const Buffer<Edge>>(std::move(merged.edges));
  Graph graph;
  graph.state_ = std::make_shared<Graph::State>(Graph::State{
      std::move(parts.ids), *storage, storage,
      std::make_shared<Coordinates>(std::move(parts.coordinates)), std::move(merged.report),
      std::move(links), parts.cost, std::make_shared<GraphDetails>(std::move(details))});
  return graph;
}

Graph GraphAccess::with_details(const Graph& graph, GraphDetails details) {
  Graph::State state = *graph.state_;
  state.details = std::make_shared<GraphDetails>(std::move(details));
  Graph result = graph;
  result.state_ = std::make_shared<Graph::State>(std::move(state));
  return result;
}

TwoWayEdges::TwoWayEdges(const Graph& graph) : stored_(graph.edges()), ends_(stored_) {
  if (const Links* links = GraphAccess::links(graph)) {
    ends_ = links->ends;
    arcs_ = links->arcs.data();
  }
}

bool Graph::directed() const noexcept { return state_->links != nullptr; }

bool Graph::has_turns() const noexcept { return state_->details->turns != nullptr; }

Cost Graph::cost() const noexcept { return state_->cost; }

std::uint32_t Graph::vertex_count() const noexcept { return state_->ids.size(); }

std::span<const Edge> Graph::edges() const noexcept { return state_->edges; }

const VertexIds& Graph::ids() const noexcept { return state_->ids; }

const Coordinates& Graph::coordinates() const noexcept { return *state_->coordinates; }

const GraphReport& Graph::report() const noexcept { return state_->report; }

}  // namespace keyportal
