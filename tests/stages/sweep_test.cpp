#include "stages/sweep/sweep.hpp"

#include <keyportal/generate.hpp>
#include <random>

#include "stages/centres/centres.hpp"
#include "stages/classes/key_portals.hpp"
#include "stages/network/search.hpp"
#include "stages/thorup/connections.hpp"
#include "tests/stages/fixture.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

using Table = std::vector<std::vector<double>>;

Table plain_distances(Prepared& prepared) {
  Table table;
  for (std::uint32_t v = 0; v < prepared.network.size(); ++v) {
    table.push_back(dijkstra(prepared.network, v, prepared.executor).distance);
  }
  return table;
}

bool agrees(double computed, double truth, const Precision& precision) {
  return computed == truth || std::abs(computed - truth) <= (precision.error + 1e-14) * truth;
}

struct SweepFaults {
  std::size_t wrong_distances = 0;
  std::size_t far_from_portals = 0;
  std::size_t portals = 0;
};

template <class Lane>
SweepFaults check_sweep(Prepared& prepared, const Table& truth, const PortalRule& rule) {
  const Precision& precision = prepared.shortcuts.precision;
  SweepFaults faults;
  std::vector<std::uint32_t> portals;
  const Sink<Lane> sink = [&](const SweptNode<Lane>& swept, PoolWriter& /*writer*/) {
    portals.resize(swept.first_column);
    for (const std::uint32_t place : swept.portals)
      portals.push_back(prepared.vertex(swept.index, place));
    faults.portals += swept.portals.size();
    const Node& node = prepared.shape.subdivision.nodes[swept.index];
    for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
      const auto& from = truth[prepared.shape.subdivision.order[node.begin + row]];
      double nearest = HUGE_VAL;
      for (std::size_t column = 0; column < portals.size(); ++column) {
        const double d = from[portals[column]];
        if (rule.borrow || column >= swept.first_column) nearest = std::min(nearest, d);
        const auto block =
            std::find(swept.blocks.begin(), swept.blocks.end(), column / block_entries);
        const bool right =
            block == swept.blocks.end()
                ? d > rule.reach * (1 - precision.error)
                : agrees(swept.rows[row][(block - swept.blocks.begin()) * block_entries +
                                         column % block_entries],
                         d, precision);
        faults.wrong_distances += !right;
      }
      faults.far_from_portals += nearest > rule.radius * (1 + 2 * precision.error);
    }
  };
  Pool pool(prepared.executor.memory(), "nothing");
  sweep(prepared.shape, prepared.shortcuts, std::get<FrontRows<Lane>>(prepared.shortcuts.rows),
        rule, sink, pool, prepared.executor);
  return faults;
}

TEST_CASE("Sweeps agree with plain Dijkstra, and every separator vertex is near a portal") {
  for (const std::uint32_t seed : {0, 1, 6, 7}) {
    for (const auto& [name, graph] : testing::sample_graphs(seed, 140)) {
      INFO(name);
      const bool capped = seed % 2 == 1;
      Prepared prepared(graph, seed == 1 ? 0 : 0.1,
                        capped ? BoundaryPaths::capped : BoundaryPaths::any_number);
      const Table truth = plain_distances(prepared);
      const double unit = prepared.shortcuts.typical_distance[0] / 4;
      for (const PortalRule& rule : {PortalRule{}, {0, unit}, {unit, 3 * unit, !capped}}) {
        const SweepFaults faults = prepared.shortcuts.precision.doubles
                                       ? check_sweep<double>(prepared, truth, rule)
                                       : check_sweep<float>(prepared, truth, rule);
        CHECK(faults.wrong_distances == 0);
        CHECK(faults.far_from_portals == 0);
      }
      for (const auto& row : truth) {
        REQUIRE(std::none_of(row.begin(), row.end(), [&](double d) {
          return d < HUGE_VAL && d > prepared.shortcuts.diameter_bound * (1 + 1e-12);
        }));
      }
    }
  }
}

TEST_CASE("Fronts wider than a tile agree with plain Dijkstra, and a radius thins the portals") {
  Prepared prepared(testing::random_graph(500, 2000, 2), 0.1, BoundaryPaths::any_number);
  REQUIRE(prepared.shape.fronts[0].size > 128);
  const Table truth = plain_distances(prepared);
  CHECK(check_sweep<float>(prepared, truth, {}).wrong_distances == 0);
  CHECK(check_sweep<float>(prepared, truth, {6, HUGE_VAL, true}).portals < 250);
}

TEST_CASE("The paths that a query reads hold the whole front, adopted boundaries too") {
  const Prepared prepared(testing::random_graph(700, 1500, 3), 0.1, BoundaryPaths::capped);
  std::size_t adopted = 0;
  std::size_t missing = 0;
  for (std::uint32_t node = 0; node < prepared.shape.paths.size(); ++node) {
    std::vector<bool> on_path(prepared.network.size());
    for (const std::uint32_t owner : prepared.shape.paths[node]) {
      if (owner == none) continue;
      for (const std::uint32_t place : prepared.shortcuts.path(prepared.shape.fronts[owner]))
        on_path[prepared.vertex(owner, place)] = true;
    }
    const Front& front = prepared.shape.fronts[node];
    for (std::uint32_t place = 0; place < front.size; ++place)
      missing += !on_path[prepared.vertex(node, place)];
    adopted += front.first_on_path < front.boundary_size;
  }
  CHECK(adopted > 0);
  CHECK(missing == 0);
}

TEST_CASE("Each vertex joins its nearest centre") {
  for (const auto& [name, graph] : testing::sample_graphs(1, 200)) {
    INFO(name);
    Prepared prepared(graph, 0.1, BoundaryPaths::any_number);
    const Table truth = plain_distances(prepared);
    const Centres centres =
        choose_centres(prepared.shape, prepared.shortcuts, 9, prepared.executor);
    REQUIRE(centres.count() <= 9);
    std::vector<std::uint32_t> vertices;
    for (std::uint32_t node = 0; node < centres.of_node.size(); ++node) {
      if (centres.of_node[node].own != none)
        vertices.push_back(prepared.vertex(node, centres.of_node[node].own));
    }
    const auto nearest =
        nearest_centres(prepared.shape, prepared.shortcuts, centres, prepared.executor);
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < nearest.size(); ++i) {
      const auto& from = truth[prepared.shape.subdivision.order[i]];
      double least = HUGE_VAL;
      for (const std::uint32_t centre : vertices) least = std::min(least, from[centre]);
      wrong += !agrees(nearest[i].distance, least, prepared.shortcuts.precision) ||
               !agrees(nearest[i].distance, from[vertices[nearest[i].centre]],
                       prepared.shortcuts.precision);
    }
    CHECK(wrong == 0);
  }
}

Table rows_of(const Prepared& prepared, const ScaleRows& rows, const Segment& segment) {
  Table table;
  for (std::size_t node = 0; node < rows.of_node.size(); ++node) {
    const StoredRow* stored = rows.of_node[node].first;
    for (std::uint32_t row = 0; row < prepared.shape.node(node).separator_size(); ++row) {
      read_segment(rows, *stored, segment, table.emplace_back(segment.width()).data());
      stored = stored->next(rows.block_bytes());
    }
  }
  return table;
}

TEST_CASE("Key portals stay within twice the class slack of the best portal") {
  Prepared prepared(generate_terrain(5000), 0.1, BoundaryPaths::capped);
  Scale scale =
      narrowest_scale({0.5, 300, 1200, 1, prepared.shortcuts.precision, 0, false, true}, 2);
  scale.radius = 0;
  const ScaleRows rows =
      sweep_scale(prepared.shape, prepared.shortcuts, scale, Reading::by_path, prepared.executor);
  const Segment segment = classify(prepared.shape.subdivision, rows, 1, prepared.executor)[0];
  REQUIRE(segment.class_of.size() == 5000);
  CHECK(segment.representatives.size() < 4000);
  std::vector<std::uint16_t> keys(table_size(segment));
  fill_key_portals(prepared.shape.subdivision, rows, segment, keys, prepared.executor);

  const Table raw = rows_of(prepared, rows, segment);
  double worst = 0;
  std::mt19937 random(1);
  for (int pair = 0; pair < 20'000; ++pair) {
    const std::size_t u = random() % raw.size();
    const std::size_t v = random() % raw.size();
    double best = HUGE_VAL;
    for (std::size_t p = 0; p < segment.width(); ++p) best = std::min(best, raw[u][p] + raw[v][p]);
    const auto [low, high] = std::minmax(segment.class_of[u], segment.class_of[v]);
    const std::size_t key = keys[std::size_t{high} * (high + 1) / 2 + low];
    worst = std::max(worst, (raw[u][key] + raw[v][key] - best) * scale.code.unit);
  }
  CHECK(worst > 0.1 * scale.class_slack);
  CHECK(worst <= 2 * scale.class_slack * (1 + 1e-4));

  const auto eighths = classify(prepared.shape.subdivision, rows, 8, prepared.executor);
  CHECK(eta_without_tables(rows) <= 8);
  CHECK(
      std::all_of(eighths.begin(), eighths.end(), [](auto& one) { return one.class_of.empty(); }));
}

TEST_CASE("A few connections serve every stop of a path within their stretch") {
  std::vector<double> milestones;
  std::vector<double> distance;
  for (int stop = 0; stop < 2000; ++stop) {
    milestones.push_back(stop);
    distance.push_back(std::hypot(stop - 700.0, 30.0));
  }
  std::vector<std::uint32_t> kept;
  choose_connections(distance.data(), milestones, 1.1, [&](auto stop) { kept.push_back(stop); });
  CHECK(kept.size() <= 10);
  for (std::size_t x = 0; x < distance.size(); ++x) {
    REQUIRE(std::any_of(kept.begin(), kept.end(), [&](std::uint32_t p) {
      return distance[p] + std::abs(milestones[p] - milestones[x]) <= 1.1 * distance[x];
    }));
  }
}

}  // namespace
}  // namespace keyportal::stages
