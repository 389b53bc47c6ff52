// The updater through its public interface.
#include <deque>
#include <keyportal/keyportal.hpp>
#include <set>
#include <thread>

#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/traffic.hpp"

namespace keyportal::testing {
namespace {

bool took_a_whole_pass(const BuildReport& report) {
  return std::ranges::count(report.stages, "plan", &StageReport::name) > 0;
}

struct Ways {
  std::size_t partial = 0;
  std::size_t whole = 0;

  void count(const BuildReport& report) { ++(took_a_whole_pass(report) ? whole : partial); }
};

/// Checks all pairs after each batch, and again for oracles that were held across some batches.
void check_all_pairs(const Graph& graph, double epsilon, std::uint32_t seed, std::size_t batches,
                     Ways& ways) {
  BuildReport report;
  Updater updater(build(graph, {.epsilon = epsilon, .threads = 1}),
                  {.threads = 1, .report = &report});
  Traffic traffic(graph, seed, 30);
  std::deque<std::tuple<Oracle, std::vector<Edge>, AllPairs>> held;
  for (std::size_t batch = 0; batch < batches; ++batch) {
    INFO("epsilon " << epsilon << ", seed " << seed << ", batch " << batch);
    const Oracle next = updater.apply(traffic.batch(1 + batch % 3));
    ways.count(report);
    REQUIRE(std::ranges::equal(next.graph().edges(), traffic.edges()));
    const AllPairs truth(next.graph());
    REQUIRE(truth.first_fault(next) == no_fault);
    REQUIRE(next.info().components == truth.components());
    if (batch % 5 != 0) continue;
    held.emplace_back(next, traffic.edges(), truth);
    if (held.size() < 2) continue;
    const auto& [old, edges, old_truth] = held.front();
    REQUIRE(std::ranges::equal(old.graph().edges(), edges));
    REQUIRE(old_truth.first_fault(old) == no_fault);
    held.pop_front();
  }
}

constexpr std::array update_epsilons{1.0, 0.1, 0.001, 0.0};

TEST_CASE(
    "Every batch keeps the guarantee on all pairs of awkward graphs, mostly without a whole pass") {
  Ways ways;
  std::uint32_t seed = 0;
  for (const std::uint32_t kind : {1, 2, 3, 4}) {
    for (const Sample& sample : sample_graphs(kind, 64)) {
      INFO(sample.name);
      ++seed;
      check_all_pairs(sample.graph, update_epsilons[seed % 4], seed, 12, ways);
    }
    ++seed;
  }
  CHECK(ways.partial > 300);
  CHECK(ways.partial > 2 * ways.whole);
}

TEST_CASE("So does every batch of arcs") {
  Ways ways;
  std::uint32_t seed = 0;
  for (const std::uint32_t kind : {1, 2, 3}) {
    for (const Sample& sample : sample_graphs(kind, 64)) {
      INFO(sample.name);
      ++seed;
      check_all_pairs(
          with_directions(sample.graph, static_cast<Directions>(seed % kinds_of_directions), seed),
          update_epsilons[seed % 4], seed, 12, ways);
    }
  }
  CHECK(ways.partial > 200);
  CHECK(ways.partial > 2 * ways.whole);
}

TEST_CASE("Hundreds of batches on one graph leave no trace in the answers") {
  Ways ways;
  check_all_pairs(street_graph(100, 1), 0.1, 1, 300, ways);
  CHECK(ways.partial > 200);
}

TEST_CASE(
    "Closing all edges of each vertex in turn, portals and bridges too, and opening them again") {
  for (const Graph& graph : {grid_graph(6, 7, true), street_graph(60, 3)}) {
    Updater updater(build(graph));
    for (std::uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
      const std::vector<Edge> open = edges_at(graph, vertex);
      std::vector<Edge> closed = open;
      for (Edge& edge : closed) edge.length = HUGE_VAL;
      for (const std::vector<Edge>& changes : {closed, open}) {
        const Oracle next = updater.apply(changes);
        const AllPairs truth(next.graph());
        REQUIRE(truth.first_fault(next) == no_fault);
        REQUIRE(next.info().components == truth.components());
      }
    }
  }
}

TEST_CASE("Large graphs of each layout take updates with the same bytes on any number of threads",
          "[slow]") {
  const Graph terrain = generate_terrain(16'000);
  const Graph streets = street_graph(40'000, 1);
  const std::vector<std::pair<Graph, double>> cases{
      {terrain, 0.5},
      {generate_terrain(6000), 0},
      {streets, 0.5},
      {with_directions(streets, Directions::some_one_way, 1), 0}};
  std::array<bool, 3> seen{};
  for (const auto& [graph, epsilon] : cases) {
    const Oracle first = build(graph, {.epsilon = epsilon});
    seen = {seen[0] || first.info().scales > 1, seen[1] || first.info().key_portal_tables > 0,
            seen[2] || first.info().layout == "exit-labels"};
    BuildReport report;
    Updater alone(first, {.threads = 1});
    Updater wide(first, {.threads = 5, .report = &report});
    Traffic traffic(graph, 1, 10);
    Ways ways;
    for (std::uint32_t batch = 0; batch < 16; ++batch) {
      INFO(graph.vertex_count() << " vertices, epsilon " << epsilon << ", batch " << batch);
      const std::vector<Edge> changes = traffic.batch(batch % 8 == 7 ? 12 : 1);
      const Oracle next = wide.apply(changes);
      ways.count(report);
      REQUIRE(verify(next, {.sources = 3, .seed = batch}).violations == 0);
      const Oracle same = alone.apply(changes);
      if (batch % 8 == 7) REQUIRE((saved_bytes(next) == saved_bytes(same)));
    }
    CHECK(ways.partial > 4);
  }
  CHECK(seen == std::array{true, true, true});
}

TEST_CASE("A vertex whose row changes is not left to the key lines of its old class", "[slow]") {
  const Graph terrain = generate_terrain(6000);
  GraphParts parts{
      terrain.ids(), {terrain.edges().begin(), terrain.edges().end()}, terrain.coordinates()};
  std::vector<Edge> ferries;
  for (std::uint32_t vertex = 0; vertex + 1500 < terrain.vertex_count(); vertex += 211)
    ferries.push_back({vertex, vertex + 1500, HUGE_VAL});
  parts.edges.insert(parts.edges.end(), ferries.begin(), ferries.end());
  // Each ferry is then the only way out of its first end.
  for (Edge& edge : parts.edges) {
    if (std::ranges::any_of(
            ferries, [&](const Edge& ferry) { return ferry.u == edge.u || ferry.u == edge.v; }))
      edge.length = HUGE_VAL;
  }
  const Graph graph(parts);
  BuildReport report;
  Updater updater(build(graph, {.epsilon = 0}), {.report = &report});
  REQUIRE(updater.apply({}).info().key_portal_tables > 0);
  Ways ways;
  std::size_t wrong = 0;
  for (const auto& [vertex, far, closed] : ferries) {
    const Oracle next = updater.apply(std::array{Edge{vertex, far, 100}});
    ways.count(report);
    for (std::uint32_t target = 0; target < graph.vertex_count(); ++target) {
      const double through = 100 + next.distance({far}, {target});
      wrong +=
          target != vertex && std::abs(next.distance({vertex}, {target}) - through) > 1e-9 * through
              ? 1
              : 0;
    }
  }
  CHECK(wrong == 0);
  CHECK(ways.partial > 5);
}

TEST_CASE("One change sweeps few nodes") {
  const Graph graph = street_graph(20'000, 1);
  BuildReport report;
  Updater updater(build(graph, {.report = &report}), {.report = &report});
  const std::uint64_t all = report.sweeps.products;
  Traffic traffic(graph, 1, 0);
  std::vector<std::uint64_t> swept;
  while (swept.size() < 21) {
    updater.apply(traffic.batch(1));
    swept.push_back(report.sweeps.products);
  }
  std::ranges::sort(swept);
  CHECK(swept[10] * 20 < all);
  CHECK(swept[20] > 0);
}

TEST_CASE("An updated oracle is an ordinary one") {
  const ScratchFolder folder;
  for (const Graph& graph : {street_graph(25'000, 1),
                             with_directions(street_graph(600, 1), Directions::some_one_way, 1)}) {
    build(graph).save(folder / "first.kpo");
    std::optional<Oracle> last;
    Traffic traffic(graph, 2, 30);
    {
      Updater updater(Oracle::open(folder / "first.kpo"));
      for (std::size_t batch = 0; batch < 10; ++batch) {
        last = updater.apply(traffic.batch(3));
        REQUIRE(saved_bytes(*last).size() == last->info().bytes);
      }
    }
    last->save(folder / "last.kpo");
    const Oracle opened = Oracle::open(folder / "last.kpo");
    CHECK(std::ranges::equal(opened.graph().edges(), traffic.edges()));
    CHECK(verify(opened, {.sources = 5}).violations == 0);
    const std::string fresh = saved_bytes(build(opened.graph()));
    CHECK((saved_bytes(rebuild(*last, {})) == fresh));
    CHECK((saved_bytes(rebuild(opened, {})) == fresh));
    CHECK(std::ranges::equal(Updater(opened).apply({}).graph().edges(), traffic.edges()));
  }
}

TEST_CASE(
    "The file stays within a tenth of a fresh build's, also when an extreme length goes again",
    "[slow]") {
  for (const auto& [graph, epsilon] : {std::pair(generate_terrain(16'000), 0.5),
                                       {street_graph(8000, 1), 0.1},
                                       {street_graph(8000, 1), 0}}) {
    Updater updater(build(graph, {.epsilon = epsilon}));
    const auto check = [&](std::span<const Edge> changes) {
      const Oracle next = updater.apply(changes);
      CHECK(next.info().bytes < 1.1 * rebuild(next, {}).info().bytes);
    };
    for (const double factor : {1e9, 1e-9, 1.5}) {
      for (const Edge& edge : {graph.edges().front(), graph.edges().back()}) {
        check(std::array{Edge{edge.u, edge.v, factor * edge.length}});
        check({&edge, 1});
      }
    }
    Traffic traffic(graph, 1, 0);
    for (std::size_t batch = 0; batch < 40; ++batch) updater.apply(traffic.batch(4));
    check({});
  }
}

TEST_CASE("A batch that fails at any point leaves the updater as it was") {
  const Graph graph = street_graph(3000, 1);
  const Oracle first = build(graph, {.epsilon = 0.5});
  Updater troubled(first);
  Updater calm(first);
  Traffic traffic(graph, 1, 10);
  Traffic lost(graph, 2, 10);
  const Edge edge = graph.edges()[0];
  std::stop_source stop;
  stop.request_stop();
  CHECK_THROWS_AS(troubled.apply_with({&edge, 1}, {.stop = stop.get_token()}), Cancelled);
  CHECK_THROWS_AS(troubled.apply(std::array{Edge{edge.u, edge.v, 7}, Edge{edge.u, edge.u, 1}}),
                  InputError);
  CHECK_THROWS_AS(troubled.apply(std::array{Edge{edge.u, edge.v, -1}}), InputError);
  CHECK_THROWS_AS(troubled.apply(std::array{Edge{edge.u, edge.v, NAN}}), InputError);
  std::set<std::string> failed_in;
  for (std::size_t calls = 0; calls < 40; ++calls) {
    const auto fail = [&, left = calls](const Progress& progress) mutable {
      if (left-- > 0 && progress.fraction < 1) return;
      failed_in.emplace(progress.stage);
      throw std::domain_error("enough");
    };
    CHECK_THROWS_AS(troubled.apply_with(lost.batch(calls % 10 == 9 ? 500 : 6), {.progress = fail}),
                    std::domain_error);
    const std::vector<Edge> changes = traffic.batch(2);
    REQUIRE((saved_bytes(troubled.apply(changes)) == saved_bytes(calm.apply(changes))));
  }
  for (const char* stage : {"changes", "eliminate", "sweep", "bounds", "done"})
    CHECK(failed_in.contains(stage));
}

TEST_CASE("An updater's memory is bounded, and counts against the limit") {
  const Graph graph = street_graph(8000, 1);
  const Oracle first = build(graph);
  BuildReport report;
  Updater updater(first, {.threads = 1, .report = &report});
  Traffic traffic(graph, 1, 0);
  const auto held_after = [&](std::size_t batches) {
    std::vector<Oracle> kept;
    while (kept.size() < batches) kept.push_back(updater.apply(traffic.batch(1)));
    updater.apply({});
    return report.peak_bytes;
  };
  const std::uint64_t held = held_after(5);
  CHECK(held > 2 * first.info().bytes);
  CHECK(held_after(100) < 1.05 * held);
  // A limit that lets it start also lets it plan anew.
  const Updater measured(first, {.threads = 1, .report = &report});
  Updater limited(first,
                  {.threads = 1, .memory_limit = report.peak_bytes * 21 / 20, .report = &report});
  const Edge edge = graph.edges()[0];
  limited.apply(std::array{Edge{edge.u, edge.v, 1e-3}});
  CHECK(took_a_whole_pass(report));
  limited.apply({&edge, 1});
  CHECK_THROWS_AS(Updater(first, {.memory_limit = first.info().bytes}), MemoryLimitError);
}

TEST_CASE("An updater writes into the memory of an oracle only once nobody holds it") {
  const Graph graph = street_graph(2000, 1);
  Updater updater(build(graph));
  Edge edge = graph.edges()[0];
  const auto next = [&] {
    edge.length *= 1.01;
    return updater.apply({&edge, 1});
  };
  const Graph held = next().graph();
  std::set<const Edge*> places;
  for (int batch = 0; batch < 10; ++batch) places.insert(next().graph().edges().data());
  CHECK(places.size() == 2);
  CHECK_FALSE(places.contains(held.edges().data()));
  CHECK(held.edges()[0].length == 1.01 * graph.edges()[0].length);
}

TEST_CASE("Readers see whole oracles while batches are published") {
  const Graph graph = street_graph(2000, 1);
  Updater updater(build(graph, {.epsilon = 0}));
  LiveOracle live(updater.apply({}));
  std::atomic<std::size_t> wrong = 0;
  std::jthread reader([&](const std::stop_token& stop) {
    for (LiveOracle::Reader view(live); !stop.stop_requested();) {
      const Oracle& oracle = view.current();
      for (const Edge& edge : oracle.graph().edges())
        wrong += oracle.distance({edge.u}, {edge.v}) > edge.length * (1 + 1e-9) ? 1 : 0;
    }
  });
  Traffic traffic(graph, 1, 0);
  for (int batch = 0; batch < 200; ++batch) live.publish(updater.apply(traffic.batch(2)));
  reader = {};
  CHECK(wrong == 0);
}

TEST_CASE("Files of every format version take updates, and so do graphs with no edge") {
  std::size_t files = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(KEYPORTAL_SOURCE_DIR "/tests/core/index")) {
    if (entry.path().extension() != ".kpo") continue;
    INFO(entry.path());
    const Oracle saved = Oracle::open(entry.path());
    Updater updater(saved);
    const Oracle next = updater.apply(Traffic(saved.graph(), ++files, 30).batch(3));
    CHECK(verify(next, {.sources = 5}).violations == 0);
    CHECK(saved_bytes(next).size() == next.info().bytes);
  }
  CHECK(files > 3);
  for (const std::uint32_t vertices : {0, 1, 3})
    CHECK(Updater(build(Graph(vertices, {}))).apply({}).info().components == vertices);
}

TEST_CASE("The other methods are rebuilt, and the changes pile up") {
  const Graph graph = grid_graph(8, 8);
  for (const BuildOptions& options :
       {BuildOptions{.eta = 1}, {.method = Method::thorup}, {.method = Method::additive}}) {
    Updater updater(build(graph, options));
    Traffic traffic(graph, 1, 30);
    updater.apply(traffic.batch(5));
    const Oracle next = updater.apply(traffic.batch(5));
    CHECK(std::ranges::equal(next.graph().edges(), traffic.edges()));
    CHECK((saved_bytes(next) == saved_bytes(build(next.graph(), options))));
  }
}

}  // namespace
}  // namespace keyportal::testing
