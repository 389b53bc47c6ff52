// A plan, filled a few nodes at a time.
#include <keyportal/generate.hpp>
#include <random>
#include <set>

#include "stages/support/search.hpp"
#include "tests/stages/assembly.hpp"
#include "tests/stages/fixture.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

/// Every node, in one of three lists by lot.
std::array<std::vector<std::uint32_t>, 3> thirds_of(const Shape& shape) {
  std::mt19937 random(1);
  std::array<std::vector<std::uint32_t>, 3> thirds;
  for (std::uint32_t node = 0; node < shape.subdivision.nodes.size(); ++node)
    thirds[random() % 3].push_back(node);
  return thirds;
}

TEST_CASE("Filling the nodes in parts gives the bytes of filling them at once, in each layout") {
  const Graph streets = testing::street_graph(4000, 1);
  std::set<std::size_t> layouts;
  for (const Graph& graph : {generate_terrain(3000), streets,
                             testing::with_directions(streets, testing::Directions::unequal, 1)}) {
    for (const Assembly& assembly : {Assembly{}, Assembly{0}, Assembly{0.3, {0.05, 0.2}}}) {
      auto [executor, shape, customisation, plan] = Planned(graph, assembly);
      layouts.insert(plan.layout.index());
      std::vector<std::byte> at_once(plan.end.size());
      fill_rows(shape, customisation, plan, every_node, at_once, executor);
      std::vector<std::byte> in_parts(plan.end.size());
      for (const std::vector<std::uint32_t>& nodes : thirds_of(shape)) {
        CHECK((in_parts != at_once));
        fill_rows(shape, customisation, plan, {nodes}, in_parts, executor);
      }
      CHECK((in_parts == at_once));
    }
  }
  CHECK(layouts.size() == 2);
}

TEST_CASE("Both kinds of sweep hand over the nodes that were asked for, and no other") {
  Prepared prepared(generate_terrain(2000), 0.1, FrontSeparators::any_number,
                    Numbering::by_position);
  const auto check = [&](const auto& source) {
    const ScalePlan plan =
        plan_scale(source, {.reach = HUGE_VAL}, Density::dense, prepared.executor);
    for (const std::vector<std::uint32_t>& nodes : {thirds_of(prepared.shape)[0], {}, {57}}) {
      std::vector<std::uint32_t> written;
      fill(
          source, plan, {nodes}, [&](const SweptNode& swept) { written.push_back(swept.index); },
          prepared.executor);
      CHECK(written == nodes);
    }
  };
  check(prepared.products());
  check(prepared.searches(0.1));
}

TEST_CASE("A customisation keeps the distances inside each node beside its shortcuts") {
  // Random lengths make shortest paths wander far from their ends.
  Prepared prepared(testing::sample_graphs(3, 400)[3].graph, 0, FrontSeparators::any_number,
                    Numbering::by_position);
  const auto& inside = std::get<FrontRows<double>>(prepared.customisation.inside);
  const auto& shortcuts = std::get<FrontRows<double>>(prepared.customisation.shortcuts);
  std::size_t wrong = 0;
  std::size_t shortened = 0;
  for (std::uint32_t index = 0; index < prepared.shape.subdivision.nodes.size(); ++index) {
    const Node& node = prepared.shape.node(index);
    const Front& front = prepared.shape.fronts[index];
    std::vector<double> lengths(prepared.network.length.begin(), prepared.network.length.end());
    std::fill_n(lengths.begin(), prepared.network.first[node.begin], HUGE_VAL);
    for (std::uint32_t from = front.boundary_size; from < front.size; ++from) {
      const auto truth =
          dijkstra(prepared.network, prepared.vertex(index, from), prepared.executor, lengths)
              .distance;
      for (std::uint32_t to = 0; to < front.size; ++to) {
        wrong += inside.from(front, from)[to] != Approx(truth[prepared.vertex(index, to)]);
        shortened += shortcuts.from(front, from)[to] < 0.99 * inside.from(front, from)[to];
      }
    }
  }
  CHECK(wrong == 0);
  CHECK(shortened > 100);
}

}  // namespace
}  // namespace keyportal::stages
