#include <keyportal/generate.hpp>

#include "stages/fill/connections.hpp"
#include "stages/fill/fill.hpp"
#include "stages/plan/centres.hpp"
#include "stages/support/search.hpp"
#include "tests/stages/fixture.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

using Table = std::vector<Buffer<double>>;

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

struct SweepRule {
  double radius = 0;
  double reach = HUGE_VAL;
};

/// Whether a swept distance is what `Source` promises. A search need not find what is beyond reach,
/// and may be twice the radius too long.
template <class Source>
bool as_promised(double computed, double truth, const SweepRule& rule, const Precision& precision) {
  if (agrees(computed, truth, precision)) return true;
  const double longest = truth + (std::is_same_v<Source, Searches> ? 2 * rule.radius : 0);
  const bool may_be_missing = std::is_same_v<Source, Searches> || computed == HUGE_VAL;
  if (may_be_missing && longest > rule.reach * (1 - precision.error - 1e-14))
    return computed > truth;
  return computed > truth && computed <= longest * (1 + precision.error + 1e-14);
}

double swept_distance(const SweptNode& swept, std::size_t row, std::size_t column) {
  const auto block = std::find(swept.blocks.begin(), swept.blocks.end(), column / block_entries);
  if (block == swept.blocks.end()) return HUGE_VAL;
  const std::size_t lane = (block - swept.blocks.begin()) * block_entries + column % block_entries;
  return std::visit([&](auto rows) -> double { return rows[row][lane]; }, swept.rows);
}

const Precision& precision_in(const Products& products) { return products.customisation.precision; }
const Precision& precision_in(const Searches& searches) { return searches.precision; }

template <class Source>
SweepFaults check_sweep(Prepared& prepared, const Source& source, const Table& truth,
                        const SweepRule& rule) {
  const Density density = rule.reach < HUGE_VAL ? Density::sparse : Density::dense;
  const ScalePlan plan =
      plan_scale(source, {.radius = rule.radius, .reach = rule.reach}, density, prepared.executor);
  const Precision& precision = precision_in(source);
  SweepFaults faults;
  std::vector<std::uint32_t> portals;
  const auto check = [&](const SweptNode& swept) {
    portals.resize(plan.columns[swept.index].first);
    for (const std::uint32_t place : plan.portals_of(prepared.shape, swept.index)) {
      portals.push_back(prepared.vertex(swept.index, place));
      ++faults.portals;
    }
    const Node& node = prepared.shape.node(swept.index);
    for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
      const auto& from = truth[prepared.shape.subdivision.order[node.begin + row]];
      for (std::size_t column = 0; column < portals.size(); ++column) {
        faults.wrong_distances += !as_promised<Source>(swept_distance(swept, row, column),
                                                       from[portals[column]], rule, precision);
      }
      faults.far_from_portals += from[portals.at(plan.roles[node.begin + row].column)] >
                                 rule.radius * (1 + 2 * precision.error);
    }
  };
  fill(source, plan, every_node, check, prepared.executor);
  return faults;
}

std::vector<SweepRule> varied_rules(const Prepared& prepared) {
  const double unit = prepared.customisation.typical_distance[0] / 4;
  return {{}, {0, unit}, {unit / 4, 3 * unit}, {unit, 3 * unit}};
}

TEST_CASE("Products agree with plain Dijkstra, and every separator vertex is near a portal") {
  for (const std::uint32_t seed : {0, 1, 6, 7}) {
    for (const auto& [name, graph] : testing::sample_graphs(seed, 140)) {
      INFO(name);
      const bool capped = seed % 2 == 1;
      Prepared prepared(graph, seed == 1 ? 0 : 0.1,
                        capped ? FrontSeparators::capped : FrontSeparators::any_number);
      const Table truth = plain_distances(prepared);
      for (const SweepRule& rule : varied_rules(prepared)) {
        const SweepFaults faults = check_sweep(prepared, prepared.products(), truth, rule);
        CHECK(faults.wrong_distances == 0);
        CHECK(faults.far_from_portals == 0);
      }
      for (const auto& row : truth) {
        REQUIRE(std::none_of(row.begin(), row.end(), [&](double d) {
          return d < HUGE_VAL && d > prepared.customisation.diameter_bound * (1 + 1e-12);
        }));
      }
    }
  }
}

TEST_CASE("Searches are within twice the radius of plain Dijkstra, in lanes and on the heap") {
  for (const std::uint32_t seed : {0, 1, 6, 7}) {
    for (const auto& [name, graph] : testing::sample_graphs(seed, 200)) {
      INFO(name);
      Prepared prepared(graph, 0.1, FrontSeparators::any_number, Numbering::by_position);
      const Table truth = plain_distances(prepared);
      Searches searches = prepared.searches(seed == 1 ? 0 : 0.1);
      for (const unsigned visits : {searches.most_visits_a_vertex, 1U, 0U}) {
        searches.most_visits_a_vertex = visits;
        for (const SweepRule& rule : varied_rules(prepared)) {
          const SweepFaults faults = check_sweep(prepared, searches, truth, rule);
          CHECK(faults.wrong_distances == 0);
          CHECK(faults.far_from_portals == 0);
        }
      }
    }
  }
}

TEST_CASE("Fronts wider than a tile agree with plain Dijkstra, and a radius thins the portals") {
  Prepared prepared(testing::random_graph(500, 2000, 2), 0.1, FrontSeparators::any_number);
  REQUIRE(prepared.shape.fronts[0].size > 128);
  const Table truth = plain_distances(prepared);
  CHECK(check_sweep(prepared, prepared.products(), truth, {}).wrong_distances == 0);
  CHECK(check_sweep(prepared, prepared.products(), truth, {6}).portals < 250);
}

TEST_CASE("The paths that a query reads hold the whole front, adopted boundaries too") {
  const Prepared prepared(testing::random_graph(700, 1500, 3), 0.1, FrontSeparators::capped);
  std::size_t adopted = 0;
  std::size_t missing = 0;
  for (std::uint32_t node = 0; node < prepared.shape.owners.size(); ++node) {
    std::vector<bool> owned(prepared.network.size());
    for (const std::uint32_t owner : prepared.shape.owners[node]) {
      if (owner == none) continue;
      for (const std::uint32_t place :
           prepared.customisation.ordered_separator(prepared.shape.fronts[owner]))
        owned[prepared.vertex(owner, place)] = true;
    }
    const Front& front = prepared.shape.fronts[node];
    for (std::uint32_t place = 0; place < front.size; ++place)
      missing += !owned[prepared.vertex(node, place)];
    adopted += front.first_with_row < front.boundary_size;
  }
  CHECK(adopted > 0);
  CHECK(missing == 0);
}

TEST_CASE("There are as many centres as were asked for, up to one for each leaf") {
  Prepared prepared(generate_terrain(3000), 0.1, FrontSeparators::any_number);
  const std::uint32_t leaves = std::ranges::count_if(prepared.shape.subdivision.nodes, &Node::leaf);
  for (const std::uint32_t most : {1U, 2U, 37U, 128U, leaves - 1, leaves, 2 * leaves}) {
    const Centres centres =
        choose_centres(prepared.shape, prepared.customisation, most, prepared.executor);
    CHECK(centres.count() == std::min(most, leaves));
    CHECK(std::ssize(centres.nodes) ==
          std::ranges::count_if(centres.of_node, [](auto& range) { return !range.empty(); }));
  }
}

TEST_CASE("Each vertex joins its nearest centre") {
  for (const auto& [name, graph] : testing::sample_graphs(1, 200)) {
    INFO(name);
    Prepared prepared(graph, 0.1, FrontSeparators::any_number);
    const Table truth = plain_distances(prepared);
    const Centres centres =
        choose_centres(prepared.shape, prepared.customisation, 9, prepared.executor);
    REQUIRE(centres.count() <= 9);
    std::vector<std::uint32_t> vertices;
    for (std::uint32_t node = 0; node < centres.of_node.size(); ++node) {
      if (centres.of_node[node].own != none)
        vertices.push_back(prepared.vertex(node, centres.of_node[node].own));
    }
    const auto nearest =
        nearest_centres(prepared.shape, prepared.customisation, centres, prepared.executor);
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < nearest.size(); ++i) {
      const auto& from = truth[prepared.shape.subdivision.order[i]];
      double least = HUGE_VAL;
      for (const std::uint32_t centre : vertices) least = std::min(least, from[centre]);
      wrong += !agrees(nearest[i].distance, least, prepared.customisation.precision) ||
               !agrees(nearest[i].distance, from[vertices[nearest[i].centre]],
                       prepared.customisation.precision);
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("A few connections serve every vertex of a path within their stretch") {
  std::vector<double> milestones;
  std::vector<double> distance;
  for (int at = 0; at < 2000; ++at) {
    milestones.push_back(at);
    distance.push_back(std::hypot(at - 700.0, 30.0));
  }
  std::vector<std::uint32_t> kept;
  choose_connections(distance.data(), milestones, 1.1, [&](auto at) { kept.push_back(at); });
  CHECK(kept.size() <= 10);
  for (std::size_t x = 0; x < distance.size(); ++x) {
    REQUIRE(std::any_of(kept.begin(), kept.end(), [&](std::uint32_t p) {
      return distance[p] + std::abs(milestones[p] - milestones[x]) <= 1.1 * distance[x];
    }));
  }
}

}  // namespace
}  // namespace keyportal::stages
