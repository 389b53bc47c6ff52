// One cluster put together by hand, so that the tests can spoil its shortcuts and its tables.
#include "stages/classes/key_lines.hpp"

#include <functional>
#include <keyportal/generate.hpp>

#include "stages/freeze/covers_index.hpp"
#include "tests/stages/fixture.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

struct OneCluster {
  double epsilon = 0.01;
  bool dijkstra = false;
  bool shortcuts = true;
  std::function<void(KeyLines&)> spoil = [](KeyLines& /*key_lines*/) {};
};

template <class Source>
StoredRows swept_rows(const Source& source, const ScalePlan& plan, const Encoder& encoder,
                      Executor& executor) {
  StoredRows rows(plan, executor);
  fill(source, plan, every_node, rows.keep(source.shape.subdivision, plan, encoder, executor),
       executor);
  return rows;
}

/// A shape with no boundaries gives the searches no shortcuts to start from. It has the same
/// portals, and a query still reads the blocks of the true fronts.
StoredRows searched_inside(const Searches& searches, const Scale& scale, const Encoder& encoder,
                           Executor& executor) {
  Network no_arcs;
  no_arcs.first.assign(searches.network.first.size(), 0);
  const Shape closed =
      make_shape(no_arcs, searches.shape.subdivision, FrontSeparators::any_number, executor);
  const Searches inside{closed, searches.network, searches.precision};
  return swept_rows(inside, plan_scale(inside, scale, Density::dense, executor), encoder, executor);
}

Oracle assemble(const Graph& graph, const OneCluster& how) {
  Prepared prepared(graph, how.epsilon, FrontSeparators::any_number, Numbering::by_position);
  SerialExecutor& executor = prepared.executor;
  Shape& shape = prepared.shape;
  Customisation& customisation = prepared.customisation;
  const Searches searches = prepared.searches(how.epsilon);
  const Scale scale =
      narrowest_scale({.epsilon = how.epsilon,
                       .hi = customisation.diameter_bound,
                       .shortest = customisation.lengths.shortest,
                       .precision = how.dijkstra ? searches.precision : customisation.precision,
                       .key_lines = true,
                       .detours_in_shortcuts = how.dijkstra});
  if (!how.shortcuts) customisation.shortcuts = std::move(customisation.inside);
  ScalePlan plan = how.dijkstra ? plan_scale(searches, scale, Density::dense, executor)
                                : plan_scale(prepared.products(), scale, Density::dense, executor);
  const auto rows_in = [&](const Encoder& encoder) {
    if (!how.dijkstra) return swept_rows(prepared.products(), plan, encoder, executor);
    return how.shortcuts ? swept_rows(searches, plan, encoder, executor)
                         : searched_inside(searches, scale, encoder, executor);
  };
  StoredRows rows = rows_in(scale.encoder);
  KeyLines key_lines = make_key_lines(shape.subdivision, plan,
                                      rows_in(scale.key_lines.value_or(KeyLineBudget()).encoder),
                                      tables_within_eta(shape, plan, 1, executor), executor);
  how.spoil(key_lines);
  ScaleCover cover{.members = Buffer<index::Member>(graph.vertex_count())};
  for (std::uint32_t position = 0; position < graph.vertex_count(); ++position) {
    cover.members[prepared.vertex_at[position]] = {0, position};
  }
  cover.clusters.resize(1);
  LabelledScale whole{std::move(cover)};
  whole.clusters.push_back({std::move(shape.subdivision), std::move(shape.node_map),
                            std::move(plan), std::move(rows), std::move(key_lines)});
  return oracle_of(freeze_covers(how.epsilon, connected_components(prepared.network, executor), {},
                                 {&whole, 1}, executor),
                   graph, {Method::gu_xu, how.epsilon, 1});
}

void shift_blocks(KeyLines& key_lines) {
  for (NodeKeyTable& table : key_lines.tables) {
    for (std::size_t list = 0; list < table.lists.size(); list += 1 + table.lists[list]) {
      for (std::size_t i = 1; i <= table.lists[list]; ++i) ++table.lists[list + i];
    }
  }
}

TEST_CASE("Key lines keep the guarantee, and lose it when a table's blocks are shifted") {
  const Graph graph = generate_terrain(1600);
  const testing::AllPairs truth(graph);
  for (const bool dijkstra : {false, true}) {
    INFO("Dijkstra: " << dijkstra);
    const Oracle oracle = assemble(graph, {.dijkstra = dijkstra});
    CHECK(oracle.info().key_portal_tables > 0);
    CHECK(oracle.info().max_probes <= 1 + most_counted_separators);
    CHECK(truth.first_fault(oracle) == testing::no_fault);
    CHECK(truth.first_fault(assemble(graph, {.dijkstra = dijkstra, .spoil = shift_blocks})) !=
          testing::no_fault);
  }
}

TEST_CASE("A cluster with key lines fails when the shortcuts are left out") {
  // Random lengths make shortest paths wander far from their ends.
  const Graph graph = testing::sample_graphs(3, 900)[3].graph;
  const testing::AllPairs truth(graph);
  for (const bool dijkstra : {false, true}) {
    INFO("Dijkstra: " << dijkstra);
    CHECK(truth.first_fault(assemble(graph, {.dijkstra = dijkstra})) == testing::no_fault);
    CHECK(truth.first_fault(assemble(graph, {.dijkstra = dijkstra, .shortcuts = false})) !=
          testing::no_fault);
  }
}

TEST_CASE("A terrain's root needs far fewer classes than vertices, and lists within its eta") {
  for (const double epsilon : {0.1, 0.01}) {
    const auto check = [&](KeyLines& key_lines) {
      REQUIRE_FALSE(key_lines.tables.empty());
      const NodeKeyTable& root = key_lines.tables[0];
      CHECK(root.node == 0);
      CHECK(root.rows + root.columns < 1000);
      CHECK(root.longest_list <= (epsilon == 0.1 ? 4 : 2));
    };
    assemble(generate_terrain(12'000), {.epsilon = epsilon, .spoil = check});
  }
}

}  // namespace
}  // namespace keyportal::stages
