#include "tests/support/graphs.hpp"

#include <cmath>
#include <keyportal/generate.hpp>
#include <limits>
#include <numbers>
#include <random>
#include <utility>

namespace keyportal::testing {
namespace {

using Random = std::mt19937;

/// The standard distributions differ between libraries.
double uniform(Random& random) { return random() / 4294967296.0; }

struct Draft {
  std::uint32_t vertices = 0;
  std::vector<Edge> edges{};
  Coordinates coordinates{};

  [[nodiscard]] Graph graph() const {
    return Graph({.ids = VertexIds::range(vertices), .edges = edges, .coordinates = coordinates});
  }
};

Draft draft_of(const Graph& graph) {
  return {graph.vertex_count(), {graph.edges().begin(), graph.edges().end()}, graph.coordinates()};
}

/// Vertex v > 0 hangs from parent(v).
template <class Parent>
Draft tree(std::uint32_t vertices, const Parent& parent) {
  Draft draft{vertices};
  for (std::uint32_t v = 1; v < vertices; ++v) draft.edges.push_back({parent(v), v});
  return draft;
}

Draft wheel(std::uint32_t vertices) {
  Draft draft = tree(vertices, [](auto) { return 0U; });
  draft.coordinates = {2, {0, 0}};
  for (std::uint32_t v = 1; v < vertices; ++v) {
    draft.edges[v - 1].length = vertices / 8.0;
    draft.edges.push_back({v, v % (vertices - 1) + 1});
    const double angle = 2 * std::numbers::pi * v / (vertices - 1);
    draft.coordinates.values.insert(draft.coordinates.values.end(),
                                    {std::cos(angle), std::sin(angle)});
  }
  return draft;
}

Draft nested_triangles(std::uint32_t triangles) {
  Draft draft{3 * triangles};
  for (std::uint32_t v = 0; v < draft.vertices; ++v) {
    draft.edges.push_back({v, v / 3 * 3 + (v + 1) % 3});
    if (v >= 3) draft.edges.push_back({v - 3, v});
  }
  return draft;
}

Draft torus(std::uint32_t side) {
  Draft draft = draft_of(grid_graph(side, side));
  for (std::uint32_t i = 0; i < side; ++i) {
    draft.edges.push_back({i, (side - 1) * side + i});
    draft.edges.push_back({i * side, i * side + side - 1});
  }
  return draft;
}

Draft with_chords(Draft draft, std::uint32_t count, Random& random) {
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::uint32_t u = random() % draft.vertices;
    const std::uint32_t v = random() % draft.vertices;
    draft.edges.push_back({u, v, 1 + 9 * uniform(random)});
  }
  return draft;
}

/// Half of the edges go, or are closed.
Draft shattered(Draft draft, Random& random) {
  for (Edge& edge : draft.edges) {
    if (random() % 4 == 0) edge.length = std::numeric_limits<double>::infinity();
  }
  std::erase_if(draft.edges, [&](const Edge&) { return random() % 3 == 0; });
  return draft;
}

/// A grid that has lost a fifth of its edges. Others have bends, and dead ends branch off anywhere.
Draft streets(std::uint32_t vertices, Random& random) {
  const auto side = static_cast<std::uint32_t>(std::sqrt(vertices / 3));
  Draft draft = draft_of(grid_graph(side, side));
  std::erase_if(draft.edges, [&](const Edge&) { return random() % 5 == 0; });
  while (draft.vertices < vertices) {
    Edge& edge = draft.edges[random() % draft.edges.size()];
    std::vector<double>& values = draft.coordinates.values;
    for (const std::size_t axis : {0, 1}) {
      values.push_back(
          (values[2 * std::size_t{edge.u} + axis] + values[2 * std::size_t{edge.v} + axis]) / 2);
    }
    const std::uint32_t end = random() % 3 == 0 ? edge.v : std::exchange(edge.v, draft.vertices);
    draft.edges.push_back({end, draft.vertices++});
  }
  return draft;
}

/// Rings of 3, 6, 12 and more vertices. Every other one hangs from the one before.
Draft rings(std::uint32_t vertices) {
  Draft draft;
  for (std::uint32_t size = 3, ring = 0; draft.vertices + size <= vertices; size *= 2, ++ring) {
    const std::uint32_t first = std::exchange(draft.vertices, draft.vertices + size);
    for (std::uint32_t i = 0; i < size; ++i)
      draft.edges.push_back({first + i, first + (i + 1) % size});
    if (ring % 2 == 1) draft.edges.push_back({first - 1, first});
  }
  return draft;
}

void vary_lengths(Draft& draft, std::uint32_t kind, Random& random) {
  for (Edge& edge : draft.edges) {
    if (std::isinf(edge.length)) continue;
    if (kind == 1) edge.length *= 0.2 + uniform(random);
    if (kind == 2) edge.length *= random() % 4;
    if (kind == 3) edge.length = std::pow(10.0, 18 * uniform(random) - 9);
  }
}

}  // namespace

Graph grid_graph(std::uint32_t rows, std::uint32_t columns, bool diagonals) {
  Draft draft{rows * columns, {}, {2}};
  for (std::uint32_t v = 0; v < draft.vertices; ++v) {
    const std::uint32_t x = v % columns;
    const std::uint32_t y = v / columns;
    draft.coordinates.values.insert(draft.coordinates.values.end(), {1.0 * x, 1.0 * y});
    if (x > 0) draft.edges.push_back({v - 1, v});
    if (y > 0) draft.edges.push_back({v - columns, v});
    if (!diagonals || x == 0 || y == 0) continue;
    draft.edges.push_back({v - columns - 1, v, std::numbers::sqrt2});
    draft.edges.push_back({v - columns, v - 1, std::numbers::sqrt2});
  }
  return draft.graph();
}

Graph random_graph(std::uint32_t vertices, std::uint32_t edges, std::uint32_t seed) {
  Random random(seed);
  return with_chords({vertices}, edges, random).graph();
}

Graph street_graph(std::uint32_t vertices, std::uint32_t seed) {
  Random random(seed);
  return streets(vertices, random).graph();
}

Graph with_directions(const Graph& graph, Directions kind, std::uint32_t seed) {
  Random random(seed);
  GraphParts parts{.ids = graph.ids(),
                   .coordinates = graph.coordinates(),
                   .directed = true,
                   .keep_directions = true};
  const auto side = static_cast<std::uint32_t>(std::sqrt(graph.vertex_count()));
  for (const Edge& edge : graph.edges()) {
    bool turned = random() % 2 == 0 && kind != Directions::acyclic;
    if (kind == Directions::one_way_grid)
      turned = (edge.v == edge.u + 1 ? edge.u / side : edge.u % side) % 2 == 1;
    Edge there = turned ? Edge{edge.v, edge.u, edge.length} : edge;
    Edge back{there.v, there.u, edge.length};
    if (kind == Directions::unequal) back.length *= 1 + uniform(random);
    if (kind == Directions::steep) back.length *= 1000;
    for (Edge* arc : {&there, &back}) {
      if (kind == Directions::zero_cycles && random() % 3 == 0) arc->length = 0;
    }
    parts.edges.push_back(there);
    const bool one_way = kind == Directions::all_one_way || kind == Directions::acyclic ||
                         kind == Directions::one_way_grid ||
                         (kind == Directions::some_one_way && random() % 5 == 0);
    if (!one_way) parts.edges.push_back(back);
  }
  return Graph(std::move(parts));
}

Graph without_coordinates(const Graph& graph) { return {graph.vertex_count(), graph.edges()}; }

std::vector<Sample> sample_graphs(std::uint32_t seed, std::uint32_t vertices) {
  Random random(seed);
  const auto side = static_cast<std::uint32_t>(std::sqrt(vertices));
  const std::uint32_t legs = 3 + seed % 4;
  const Draft terrain = draft_of(generate_terrain(vertices, seed));
  std::vector<std::pair<std::string, Draft>> drafts{
      {"grid", draft_of(grid_graph(side, side))},
      {"strip", draft_of(grid_graph(3, vertices / 3))},
      {"8-connected grid", draft_of(grid_graph(side, side + 1, true))},
      {"triangulation", terrain},
      {"tree",
       tree(vertices, [&](auto v) -> std::uint32_t { return v - 1 - random() % std::min(v, 6U); })},
      {"path", tree(vertices, [](auto v) { return v - 1; })},
      {"star", tree(vertices, [](auto) { return 0U; })},
      {"wheel", wheel(vertices)},
      {"spider", tree(vertices, [&](auto v) { return v <= legs ? 0 : v - legs; })},
      {"nested triangles", nested_triangles(vertices / 3)},
      {"many components", shattered(draft_of(grid_graph(side, side)), random)},
      {"added crossings", with_chords(terrain, 6, random)},
      {"torus", torus(side)},
      {"random graph", with_chords({vertices}, 6 * vertices, random)},
      {"streets", streets(vertices + 10, random)},
      {"closed streets", shattered(streets(vertices + 10, random), random)},
      {"rings", rings(vertices)},
      {"one vertex", {1}},
      {"no edges", {20 + seed}},
  };
  std::vector<Sample> samples;
  for (auto& [name, draft] : drafts) {
    vary_lengths(draft, seed % 4, random);
    if (seed / 4 % 2 == 1) draft.coordinates = {};
    samples.push_back({name + ", seed " + std::to_string(seed), draft.graph()});
  }
  return samples;
}

}  // namespace keyportal::testing
