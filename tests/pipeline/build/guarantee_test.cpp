#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>
#include <keyportal/verify.hpp>
#include <map>

#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

/// What the builds with one epsilon have exercised.
struct Exercised {
  std::uint64_t several_scales = 0;
  std::uint64_t several_clusters = 0;
  std::uint64_t tables = 0;
  /// With five scales or more, the covers have to narrow down a pair's scale.
  std::uint64_t many_scales = 0;
};
/// For each kind of sweep.
using Reached = std::map<Sweeps, Exercised>;

std::vector<BuildOptions> every_method(double epsilon, unsigned other_eta) {
  return {{.epsilon = epsilon},
          {.epsilon = epsilon, .eta = 1, .sweeps = Sweeps::products},
          {.epsilon = epsilon, .eta = 1, .sweeps = Sweeps::dijkstra},
          {.epsilon = epsilon, .eta = other_eta},
          {.epsilon = epsilon, .method = Method::thorup},
          {.epsilon = epsilon, .method = Method::additive},
          {.epsilon = epsilon, .method = Method::additive, .eta = other_eta / 2},
          {.epsilon = epsilon, .method = Method::additive, .eta = 1, .sweeps = Sweeps::dijkstra}};
}

void check_all_pairs(const Sample& sample, const AllPairs& truth, BuildOptions options,
                     Reached& reached) {
  // Starting threads would take longer than most of these builds.
  options.threads = 1;
  const Oracle oracle = build(sample.graph, options);
  const OracleInfo& info = oracle.info();
  INFO(sample.name << ", " << method_name(options.method) << ", epsilon " << options.epsilon
                   << ", eta " << options.eta.value_or(0) << ", " << sweeps_name(options.sweeps));
  REQUIRE(truth.first_fault(oracle) == no_fault);
  REQUIRE(info.components == truth.components());
  if (options.eta) REQUIRE(info.max_probes <= 3 + 12 * *options.eta);
  if (options.method != Method::gu_xu || options.eta != 1U) return;
  Exercised& exercised = reached[options.sweeps];
  exercised.several_scales += info.scales > 2;
  exercised.several_clusters += info.clusters > info.scales * info.components;
  exercised.tables += info.key_portal_tables;
  exercised.many_scales += info.scales > 4;
}

const std::vector<double> epsilons{1, 0.5, 0.1, 0.01, 0};

std::vector<Reached> check_seeds(std::uint32_t first, std::uint32_t end, std::uint32_t vertices) {
  std::vector<Reached> reached(epsilons.size());
  for (std::uint32_t seed = first; seed < end; ++seed) {
    for (const Sample& sample : sample_graphs(seed, vertices + 3 * seed)) {
      const AllPairs truth(sample.graph);
      for (std::size_t i = 0; i < epsilons.size(); ++i) {
        for (const BuildOptions& options : every_method(epsilons[i], seed % 3 == 0 ? 8 : 2)) {
          check_all_pairs(sample, truth, options, reached[i]);
        }
      }
    }
  }
  return reached;
}

/// A ladder in three parts, whose edges are 400 times longer in each than in the one before.
Graph uneven_ladder() {
  const Graph ladder = grid_graph(2, 240);
  std::vector<Edge> edges(ladder.edges().begin(), ladder.edges().end());
  for (Edge& edge : edges) {
    const std::uint32_t place = edge.u % 240;
    edge.length = place < 125 ? 1 : place < 200 ? 400 : 160'000;
  }
  return {ladder.vertex_count(), edges};
}

TEST_CASE("Every method keeps its promise on all pairs of tiny graphs") { check_seeds(2, 5, 20); }

TEST_CASE("Every method keeps its promise on all pairs of small graphs", "[slow]") {
  check_seeds(5, 16, 35);
  std::vector<Reached> reached = check_seeds(0, 2, 230);
  // A cluster of the lowest scale is thousands of edges across at epsilon 0.01, unless a few long
  // edges make it so. And a front needs a table once it has more than 64 portals.
  for (const Sample& sample :
       {Sample{"long ladder", grid_graph(2, 450)}, Sample{"uneven ladder", uneven_ladder()},
        Sample{"large random graph", random_graph(420, 1500, 1)}}) {
    const AllPairs truth(sample.graph);
    for (std::size_t i = 0; epsilons[i] > 0; ++i) {
      for (const Sweeps sweeps : {Sweeps::products, Sweeps::dijkstra}) {
        check_all_pairs(sample, truth, {.epsilon = epsilons[i], .eta = 1, .sweeps = sweeps},
                        reached[i]);
      }
    }
  }
  for (std::size_t i = 0; epsilons[i] > 0; ++i) {
    for (const Sweeps sweeps : {Sweeps::products, Sweeps::dijkstra}) {
      INFO("epsilon " << epsilons[i] << ", " << sweeps_name(sweeps));
      CHECK(reached[i][sweeps].several_scales > 0);
      CHECK(reached[i][sweeps].several_clusters > 0);
      CHECK(reached[i][sweeps].tables > 0);
      CHECK(reached[i][sweeps].many_scales > 0);
    }
  }
}

TEST_CASE("Lengths at the ends of what a double holds keep the guarantee") {
  for (const auto& [shortest, longest] :
       {std::pair(5e-324, 1e-310), {1e-300, 1e290}, {1e280, 1e290}}) {
    GraphParts parts{.ids = VertexIds::range(64)};
    const Graph grid = grid_graph(8, 8);
    for (Edge edge : grid.edges()) {
      edge.length = (edge.u + edge.v) % 5 == 0 ? shortest : longest;
      parts.edges.push_back(edge);
    }
    const Sample sample{"extreme lengths", Graph(std::move(parts))};
    const AllPairs truth(sample.graph);
    Reached reached;
    for (const double epsilon : {0.0, 1e-12, 0.1, 1e300}) {
      for (const auto& options : every_method(epsilon, 2))
        check_all_pairs(sample, truth, options, reached);
    }
  }
}

TEST_CASE("Subnormal lengths, whose products round by a large share, keep the guarantee") {
  constexpr double least = std::numeric_limits<double>::denorm_min();
  for (const Graph& shape :
       {Graph(3, std::vector<Edge>{{0, 1}, {1, 2}, {0, 2}}), grid_graph(12, 12)}) {
    std::vector<Edge> edges(shape.edges().begin(), shape.edges().end());
    for (Edge& edge : edges) edge.length = least;
    const Sample sample{"subnormal lengths", Graph(shape.vertex_count(), edges)};
    const AllPairs truth(sample.graph);
    Reached reached;
    for (const auto& options : every_method(0.5, 2))
      check_all_pairs(sample, truth, options, reached);
    CHECK(build(sample.graph, {.epsilon = 0.5, .method = Method::thorup}).distance({1}, {2}) ==
          least);
  }
}

TEST_CASE("A district of very short edges does not land whole in the lowest scale", "[slow]") {
  const Graph grid = grid_graph(200, 200);
  GraphParts parts{
      VertexIds::range(200 * 200), {grid.edges().begin(), grid.edges().end()}, grid.coordinates()};
  for (Edge& edge : parts.edges) edge.length = edge.v % 200 < 135 && edge.v / 200 < 135 ? 1e-3 : 1;
  const Oracle oracle = build(Graph(std::move(parts)), {.epsilon = 0.5, .eta = 1});
  CHECK(oracle.roles(0)[0].cluster != oracle.roles(0)[134 * 200 + 134].cluster);
  CHECK(verify(oracle, {.sources = 8}).violations == 0);
}

TEST_CASE("A graph with no vertices builds with every method") {
  for (const BuildOptions& options : every_method(0.1, 2)) {
    CHECK(build(Graph(), options).info().components == 0);
  }
}

TEST_CASE("Epsilon 0 gives whole distances exactly") {
  const Oracle oracle = build(grid_graph(30, 40), {.epsilon = 0});
  const auto hops = [](std::uint32_t v) { return v / 40 + v % 40; };
  for (std::uint32_t v = 0; v < 1200; ++v) REQUIRE(oracle.distance({0}, {v}) == hops(v));
}

TEST_CASE("The default uses its table of centres and several scales on a terrain") {
  const Oracle oracle = build(generate_terrain(12'000), {.epsilon = 0.3});
  CHECK(oracle.info().scales >= 2);
  CHECK(oracle.info().classes > 1000);
  CHECK(oracle.info().key_portal_tables == 0);
  CHECK(oracle.probes({0}, {11'999}) == 1);
  CHECK(verify(oracle, {.sources = 8}).violations == 0);
}

TEST_CASE("Whole components, whose nodes have no front at all, get their centres") {
  const Graph grid = grid_graph(50, 50);
  for (const std::uint32_t copies : {3, 4, 7}) {
    std::vector<Edge> edges;
    for (std::uint32_t first = 0; first < 2500 * copies; first += 2500) {
      for (const Edge& edge : grid.edges()) edges.push_back({first + edge.u, first + edge.v});
    }
    const ScratchFolder folder;
    build(Graph(2500 * copies, edges), {.epsilon = 1, .threads = 1 + copies % 3})
        .save(folder / "a.kpo");
    const Oracle oracle = Oracle::open(folder / "a.kpo");
    CHECK(oracle.info().classes > 0);
    CHECK(verify(oracle, {.sources = 12}).violations == 0);
  }
}

TEST_CASE("With eta 1 the probes on a terrain stay constant as epsilon falls", "[slow]") {
  const Graph terrain = generate_terrain(10'000);
  for (const double epsilon : {0.5, 0.25, 0.1, 0.05}) {
    const Oracle oracle = build(terrain, {.epsilon = epsilon, .eta = 1});
    INFO("epsilon " << epsilon);
    CHECK(oracle.info().max_probes <= 15);
    if (epsilon <= 0.1) CHECK(oracle.info().key_portal_tables > 0);
    CHECK(verify(oracle, {.sources = 40}).violations == 0);
    std::uint64_t most = 0;
    for (std::uint32_t v = 0; v < 10'000; ++v) {
      most = std::max({most, oracle.probes({v}, {v * 7919 % 10'000}),
                       oracle.probes({v}, {(v + 707) % 10'000})});
    }
    CHECK(most <= oracle.info().max_probes);
    CHECK(2 * most > oracle.info().max_probes);
  }
}

TEST_CASE("Tables that would not fit are refused before any sweep, with an eta that does",
          "[slow]") {
  const Graph terrain = generate_terrain(14'000);
  bool swept = false;
  BuildOptions options{.epsilon = 0, .eta = 1, .threads = 1, .memory_limit = 60 << 20};
  options.progress = [&](const Progress& now) {
    swept |= now.stage == "eliminate" || now.stage == "sweep";
  };
  std::string message;
  try {
    build(terrain, options);
  } catch (const MemoryLimitError& error) {
    message = error.what();
  }
  REQUIRE_THAT(message, Catch::Matchers::Matches(".*key portal tables.*try eta [0-9]+,.*"));
  CHECK_FALSE(swept);
  options.eta = std::stoi(message.substr(message.find("try eta ") + 8));
  options.memory_limit = 150 << 20;
  CHECK(build(terrain, options).info().key_portal_tables == 0);
  CHECK(swept);
}

TEST_CASE("The default takes key lines where fronts are long, and then reads less", "[slow]") {
  const Graph terrain = generate_terrain(30'000);
  CHECK(build(terrain).info().key_portal_tables == 0);
  for (const double epsilon : {0.03, 0.01, 0.0}) {
    INFO("epsilon " << epsilon);
    const Oracle oracle = build(terrain, {.epsilon = epsilon});
    CHECK(oracle.info().key_portal_tables > 0);
    CHECK(verify(oracle, {.sources = 30}).violations == 0);
    double probes = 0;
    for (std::uint32_t v = 0; v < 30'000; ++v) probes += oracle.probes({v}, {v * 7919 % 30'000});
    CHECK(probes / 30'000 < oracle.info().max_probes / 5.0);
  }
}

TEST_CASE("A build counts the nodes that each kind of sweep took") {
  const auto counts = [](const Graph& graph, BuildOptions options) {
    BuildReport report;
    options.report = &report;
    build(graph, options);
    return std::pair(report.sweeps.dijkstra, report.sweeps.products);
  };
  const Graph terrain = generate_terrain(2000);
  const std::uint64_t nodes = counts(terrain, {.eta = 1}).second;
  CHECK(nodes > 100);
  CHECK(counts(terrain, {.eta = 1, .sweeps = Sweeps::products}) == std::pair(0UL, nodes));
  CHECK(counts(terrain, {.eta = 1, .sweeps = Sweeps::dijkstra}) == std::pair(nodes, 0UL));
  CHECK(counts(terrain, {}).first == 0);
}

TEST_CASE("Left to itself, a build searches where the separators are huge", "[slow]") {
  BuildReport report;
  const Oracle oracle = build(random_graph(8000, 16'000, 1), {.eta = 1000, .report = &report});
  CHECK(report.sweeps.dijkstra > report.sweeps.products);
  CHECK(verify(oracle, {.sources = 8}).violations == 0);
}

TEST_CASE("Thorup's labels count the connections that a query merges") {
  const Graph terrain = generate_terrain(700);
  const Oracle oracle = build(terrain, {.epsilon = 0.0001, .method = Method::thorup});
  CHECK(oracle.info().max_probes > build(terrain, {.method = Method::thorup}).info().max_probes);
  CHECK(AllPairs(terrain).first_fault(oracle) == no_fault);
}

TEST_CASE("Options that make no sense are refused") {
  const Graph graph = grid_graph(2, 2);
  CHECK_THROWS_AS(build(graph, {.epsilon = -0.1}), UsageError);
  CHECK_THROWS_AS(build(graph, {.epsilon = std::nan("")}), UsageError);
  CHECK_THROWS_AS(build(graph, {.eta = 0}), UsageError);
  CHECK_THROWS_AS(build(graph, {.method = Method::thorup, .eta = 1}), UsageError);
  CHECK_THROWS_AS(build(graph, {.sweeps = Sweeps::dijkstra}), UsageError);
  CHECK_THROWS_AS(parse_sweeps("both"), UsageError);
}

TEST_CASE("A long path and a large star need no deep stack", "[slow]") {
  for (const bool star : {false, true}) {
    std::vector<Edge> edges;
    for (std::uint32_t v = 1; v < 200'000; ++v) edges.push_back({star ? 0 : v - 1, v});
    for (const BuildOptions& options : std::vector<BuildOptions>{
             {}, {.method = Method::thorup}, {.eta = 1, .sweeps = Sweeps::dijkstra}}) {
      const double answer = build(Graph(200'000, edges), options).distance({1}, {199'999});
      const double d = star ? 2 : 199'998;
      CHECK((answer >= d && answer <= 1.1 * d));
    }
  }
}

}  // namespace
}  // namespace keyportal::testing
