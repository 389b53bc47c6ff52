// keyportal-perf cliffs: what awkward lengths, ids, degrees and directions cost, against the plain
// graph.
#include <cmath>
#include <keyportal/bench.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/verify.hpp>
#include <numeric>
#include <random>

#include "apps/cli/building.hpp"
#include "apps/cli/options.hpp"
#include "perf/commands.hpp"
#include "perf/compare/measures.hpp"
#include "perf/graph_source.hpp"
#include "perf/report/table.hpp"

namespace keyportal::perf {
namespace {

using namespace cli;

struct CliffSettings {
  std::string graph;
  unsigned runs = 3;
  unsigned degree = 100'000;
  BuildOptions building;
  ReadOptions reading;
};

GraphParts parts_of(const Graph& graph) {
  return {.ids = VertexIds::range(graph.vertex_count()),
          .edges = {graph.edges().begin(), graph.edges().end()},
          .coordinates = graph.coordinates(),
          .directed = graph.directed(),
          .keep_directions = graph.directed()};
}

std::vector<std::uint32_t> shuffled_vertices(const Graph& graph) {
  std::vector<std::uint32_t> vertices(graph.vertex_count());
  std::iota(vertices.begin(), vertices.end(), 0);
  std::shuffle(vertices.begin(), vertices.end(), std::mt19937_64(1));
  return vertices;
}

Graph with_wild_lengths(const Graph& graph) {
  GraphParts parts = parts_of(graph);
  std::mt19937_64 random(1);
  for (Edge& edge : parts.edges)
    edge.length = std::pow(10, std::uniform_real_distribution(0.0, 9.0)(random));
  return Graph(std::move(parts));
}

Graph with_shuffled_ids(const Graph& graph) {
  GraphParts parts = parts_of(graph);
  const std::vector<std::uint32_t> moved = shuffled_vertices(graph);
  for (Edge& edge : parts.edges) edge = {moved[edge.u], moved[edge.v], edge.length};
  const std::size_t axes = parts.coordinates.dimensions;
  for (std::size_t v = 0; v < moved.size(); ++v) {
    std::copy_n(graph.coordinates().values.begin() + v * axes, axes,
                parts.coordinates.values.begin() + moved[v] * axes);
  }
  return Graph(std::move(parts));
}

/// One vertex gets edges to random others, each as long as 20 mean edges.
Graph with_a_hub(const Graph& graph, std::size_t degree) {
  GraphParts parts = parts_of(graph);
  double mean = 0;
  for (const Edge& edge : parts.edges) mean += edge.length / parts.edges.size();
  const std::vector<std::uint32_t> ends = shuffled_vertices(graph);
  for (std::size_t i = 1; i <= degree && i < ends.size(); ++i)
    parts.edges.push_back({ends[0], ends[i], 20 * mean});
  return Graph(std::move(parts));
}

/// Each way of an edge is up to twice as long, and this share of the edges keep only one.
Graph with_directions(const Graph& graph, double one_way_share) {
  GraphParts parts = parts_of(graph);
  parts.edges.clear();
  parts.directed = parts.keep_directions = true;
  std::mt19937_64 random(1);
  const auto draw = [&] { return std::uniform_real_distribution()(random); };
  for (Edge edge : graph.edges()) {
    if (draw() < 0.5) std::swap(edge.u, edge.v);
    parts.edges.push_back({edge.u, edge.v, edge.length * (1 + draw())});
    if (draw() >= one_way_share)
      parts.edges.push_back({edge.v, edge.u, edge.length * (1 + draw())});
  }
  return Graph(std::move(parts));
}

ExitCode run_cliffs(CliffSettings& settings, const std::stop_token& stop) {
  if (settings.runs == 0) throw UsageError("--runs must be at least 1");
  settings.building.stop = stop;
  const Graph plain = load_graph(settings.graph, settings.reading).graph;
  Table table{{{"graph"},
               {"build_s", 2},
               {"bytes_a_vertex"},
               {"single_ns"},
               {"build_ratio", 2},
               {"size_ratio", 2},
               {"single_ratio", 2}}};
  std::vector<std::array<double, 3>> figures;
  ExitCode code = ExitCode::done;
  const auto measure = [&](const std::string& name, const Graph& graph) {
    const TimedBuild built = time_build(graph, settings.building, settings.runs);
    if (verify(built.oracle, {.sources = 2, .stop = stop}).violations > 0)
      code = ExitCode::wrong_answer;
    const auto [seconds, bytes, single] = figures.emplace_back(
        std::array{built.seconds, 1.0 * built.oracle.info().bytes / graph.vertex_count(),
                   bench(built.oracle).single_ns});
    table.rows.push_back({name, seconds, bytes, single, seconds / figures[0][0],
                          bytes / figures[0][1], single / figures[0][2]});
  };
  measure("plain", plain);
  measure("lengths from 1 to 1e9", with_wild_lengths(plain));
  measure("shuffled ids", with_shuffled_ids(plain));
  measure("with a hub", with_a_hub(plain, settings.degree));
  if (!plain.directed() && settings.building.method == Method::gu_xu && !settings.building.eta) {
    measure("unequal directions", with_directions(plain, 0));
    measure("and a tenth one-way", with_directions(plain, 0.1));
  }
  print(to_text(table));
  if (code != ExitCode::done) note("an oracle gave a wrong answer");
  return code;
}

}  // namespace

program::Command cliffs_command() {
  auto settings = std::make_shared<CliffSettings>();
  const Options own{
      required(
          positional("GRAPH", settings->graph, "A graph file, or terrain:N for a generated one")),
      option("--degree", "N", settings->degree, "Of the hub (default 100000)"),
      option("--runs", "N", settings->runs, "Builds of each graph; the median counts (default 3)")};
  return {.name = "cliffs",
          .summary =
              "Measure a graph again with log-uniform lengths, shuffled ids, a hub and directions",
          .examples = {"cliffs terrain:200000", "cliffs ny.gr --threads 2"},
          .options = join({own,
                           accuracy_options(settings->building),
                           {threads_option(settings->building.threads)},
                           graph_options(settings->reading)}),
          .run = [settings](const std::stop_token& stop) { return run_cliffs(*settings, stop); }};
}

}  // namespace keyportal::perf
