// Updates under plans that are put together by hand, so that small graphs have several scales and
// a table of centres, and a test can leave a step out.
#include "stages/update/update.hpp"

#include <keyportal/generate.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/oracle_state.hpp"
#include "tests/stages/assembly.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/traffic.hpp"

namespace keyportal::stages {
namespace {

class PinnedByHand {
 public:
  PinnedByHand(const Graph& graph, const Assembly& assembly)
      : planned_(graph, assembly),
        units_(planned_.shape, executor_),
        recipe_{Method::gu_xu, assembly.epsilon} {
    IndexImage image =
        fill_index(shape_, std::move(planned_.customisation), planned_.plan, nullptr, executor_);
    const std::vector<KeyLines> key_lines =
        default_key_lines(shape_, planned_.plan, image, executor_);
    file::Pages pages =
        freeze_default(shape_, planned_.plan, std::move(image), key_lines, executor_).pages();
    pinned_ =
        std::make_unique<Pinned>(units_, std::move(planned_.plan), key_lines, pages.bytes().size(),
                                 graph.edges().size_bytes(), executor_.memory());
    oracle_ = OracleAccess::updated({graph, recipe_}, pinned_->index.adopt(std::move(pages)), 0);
    if (graph.directed())
      accounts_.diameter.condensation = std::make_shared<Condensation>(condense(graph, executor_));
    kept_ = std::make_unique<Kept>(*pinned_, graph, section(), executor_);
  }

  /// Returns whether the plan holds. If not, this object is of no more use.
  bool apply(std::span<const Edge> edges) {
    Update update(oracle(), *real_changes(oracle().graph(), edges, SIZE_MAX), *pinned_, *kept_,
                  accounts_);
    while (!update.done()) update.run_round(executor_);
    if (!update.plan_holds()) return false;
    pinned_->index.commit();
    pinned_->edges.commit();
    accounts_ = update.accounts();
    oracle_ = OracleAccess::updated({update.graph(), recipe_}, update.index(), 0);
    return true;
  }

  /// Whether sweeping all nodes again with the same plan would change no byte. That sweep would
  /// store other blocks where one has crossed the reach, so this is for one scale.
  bool has_the_rows_of_a_whole_sweep() {
    std::vector<std::byte> swept(section().begin(), section().end());
    fill_rows(shape_,
              customise(shape_, graph_metric(shape_, oracle().graph(), executor_), recipe_.epsilon,
                        executor_),
              pinned_->plan, every_node, swept, executor_);
    return std::ranges::equal(swept, section());
  }

  /// Computes one unit without telling those around it, and so keeps them from being computed.
  void change_quietly(const Edge& edge) {
    const Graph graph = GraphAccess::with_lengths(oracle().graph(), {&edge, 1}, executor_);
    const std::size_t place = find_edge(graph, edge.u, edge.v) - graph.edges().data();
    kept_->passes->metric.lengths[place] = edge.length;
    kept_->passes->eliminate(
        units_.unit_at(std::max(units_.position(edge.u), units_.position(edge.v))), executor_);
  }

  [[nodiscard]] const Oracle& oracle() const { return oracle_.value(); }
  [[nodiscard]] const Accounts& accounts() const { return accounts_; }

 private:
  [[nodiscard]] std::span<std::byte> section() const {
    return OracleAccess::state(oracle()).pages->bytes();
  }

  Planned planned_;
  SerialExecutor& executor_ = planned_.executor;
  const Shape& shape_ = planned_.shape;
  UpdateUnits units_;
  Recipe recipe_;
  std::unique_ptr<Pinned> pinned_;
  std::unique_ptr<Kept> kept_;
  std::optional<Oracle> oracle_;
  Accounts accounts_;
};

struct Tally {
  std::size_t held = 0;
  std::size_t failed = 0;
  std::size_t with_charged_table = 0;
};

/// Checks all pairs after each batch, and plans anew where the plan fails.
void check_batches(Graph graph, Assembly assembly, const std::vector<std::vector<Edge>>& batches,
                   Tally& tally) {
  assembly.room = Room::for_updates;
  auto updated = std::make_unique<PinnedByHand>(graph, assembly);
  for (const std::vector<Edge>& changes : batches) {
    INFO("batch " << &changes - batches.data());
    graph = GraphAccess::with_lengths(graph, changes, serial_loops());
    if (!updated->apply(changes)) {
      ++tally.failed;
      updated = std::make_unique<PinnedByHand>(graph, assembly);
      continue;
    }
    ++tally.held;
    tally.with_charged_table += updated->accounts().table.added > 0 ? 1 : 0;
    const testing::AllPairs truth(graph);
    REQUIRE(std::ranges::equal(updated->oracle().graph().edges(), graph.edges()));
    REQUIRE(truth.first_fault(updated->oracle()) == testing::no_fault);
    REQUIRE(updated->oracle().info().components == truth.components());
  }
}

TEST_CASE("Updates keep the guarantee with several scales and a table of centres") {
  Tally tally;
  std::uint32_t seed = 0;
  for (const Graph& plain :
       {generate_terrain(250), testing::grid_graph(14, 16, true), testing::street_graph(400, 2)}) {
    for (const Graph& graph :
         {plain, testing::with_directions(plain, testing::Directions::some_one_way, 1)}) {
      for (const Assembly& assembly : {Assembly{2, {0.08, 0.25}, 60}, Assembly{3, {}, 100}}) {
        INFO("seed " << ++seed);
        testing::Traffic traffic(graph, seed, 20);
        std::vector<std::vector<Edge>> batches;
        while (batches.size() < 20) batches.push_back(traffic.batch(1 + batches.size() % 3));
        check_batches(graph, assembly, batches, tally);
      }
    }
  }
  CHECK(tally.held > 2 * tally.failed);
  CHECK(tally.failed > 10);
  CHECK(tally.with_charged_table > 30);
}

TEST_CASE("A plan fails where a vertex loses its portal, or its node outgrows its scales") {
  const Graph graph = testing::grid_graph(5, 40, true);
  for (const double factor : {HUGE_VAL, 9.0}) {
    Tally tally;
    for (std::uint32_t vertex = 0; vertex < graph.vertex_count(); vertex += 3) {
      std::vector<Edge> changes = testing::edges_at(graph, vertex);
      for (Edge& edge : changes) edge.length *= factor;
      check_batches(graph, {1, {0.2}}, {changes}, tally);
    }
    CHECK(tally.failed > 0);
    CHECK((tally.held > 20 || factor < HUGE_VAL));
  }
}

/// Squares of 16 vertices in a ring, each with a bridge of length 30 to the next.
std::vector<Edge> ring_of_towns(std::uint32_t vertices) {
  const Graph town = testing::grid_graph(4, 4);
  std::vector<Edge> edges;
  for (std::uint32_t first = 0; first < vertices; first += 16) {
    for (const Edge& edge : town.edges()) edges.push_back({first + edge.u, first + edge.v});
    edges.push_back({first + 15, (first + 16) % vertices, 30});
  }
  return edges;
}

TEST_CASE("The table of centres follows a bridge that grows, shrinks and closes") {
  std::vector<Edge> edges = ring_of_towns(128);
  std::vector<std::vector<Edge>> batches;
  for (std::uint32_t first = 0; first < 128; first += 16) {
    // A second bridge is the detour.
    edges.push_back({first + 3, (first + 28) % 128, 50});
    for (const double length : {31.0, 32.0, 33.0, 31.0, 29.0, HUGE_VAL, 30.0})
      batches.push_back({{first + 15, (first + 16) % 128, length}});
  }
  Tally tally;
  for (const double epsilon : {0.5, 3.0})
    check_batches(Graph(128, edges), {epsilon, {}, 100}, batches, tally);
  CHECK(tally.with_charged_table > 5);
}

TEST_CASE("The table of centres does not hide that a closed arc has no detour") {
  GraphParts parts{
      .ids = VertexIds::range(400), .edges = ring_of_towns(400), .keep_directions = true};
  parts.edges.pop_back();
  Tally tally;
  check_batches(Graph(parts), {3, {}, 100}, {{{15, 16, HUGE_VAL}}}, tally);
  CHECK(tally.held == 1);
}

TEST_CASE("An update leaves the very rows that a whole sweep would write") {
  const Graph streets = testing::street_graph(3000, 1);
  for (const Graph& graph : {generate_terrain(2000), streets,
                             testing::with_directions(streets, testing::Directions::unequal, 1)}) {
    PinnedByHand updated(graph, {.epsilon = 0.01, .room = Room::for_updates});
    testing::Traffic traffic(graph, 1, 0);
    for (std::size_t batch = 0; batch < 60; ++batch) {
      REQUIRE(updated.apply(traffic.batch(batch == 30 ? 30 : 2)));
      CHECK(updated.has_the_rows_of_a_whole_sweep());
    }
  }
}

TEST_CASE("The checks fail where an update leaves out a node that has changed") {
  const Graph graph = testing::grid_graph(14, 14);
  std::size_t noticed = 0;
  for (std::size_t place = 0; place < graph.edges().size(); place += 20) {
    const Edge shortcut{graph.edges()[place].u, graph.edges()[place].v, 0.25};
    PinnedByHand whole(graph, {.epsilon = 0.01, .room = Room::for_updates});
    REQUIRE(whole.apply({&shortcut, 1}));
    REQUIRE(testing::AllPairs(whole.oracle().graph()).first_fault(whole.oracle()) ==
            testing::no_fault);
    PinnedByHand spoilt(graph, {.epsilon = 0.01, .room = Room::for_updates});
    spoilt.change_quietly(shortcut);
    REQUIRE(spoilt.apply({&shortcut, 1}));
    noticed += testing::AllPairs(whole.oracle().graph()).first_fault(spoilt.oracle()) !=
                           testing::no_fault &&
                       !spoilt.has_the_rows_of_a_whole_sweep()
                   ? 1
                   : 0;
  }
  CHECK(noticed > 10);
}

}  // namespace
}  // namespace keyportal::stages
