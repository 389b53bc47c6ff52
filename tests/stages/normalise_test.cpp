#include "stages/shape/normalise.hpp"

#include <algorithm>
#include <random>
#include <set>

#include "tests/stages/serial_executor.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::stages {
namespace {

TEST_CASE("Each vertex gets its arcs in order, wherever the blocks of vertices end") {
  const std::uint32_t vertices = GENERATE(2, 4095, 4096, 4097, 16384, 20001);
  std::mt19937 random(vertices);
  std::vector<std::set<std::uint32_t>> around(vertices);
  for (std::uint32_t i = 0; i < vertices; ++i) {
    const std::uint32_t u = i == 0 ? vertices - 1 : random() % vertices;
    const std::uint32_t v = (u + 1 + random() % (vertices - 1)) % vertices;
    around[u].insert(v);
    around[v].insert(u);
  }
  std::vector<Edge> edges;
  for (std::uint32_t u = 0; u < vertices; ++u) {
    for (const std::uint32_t v : around[u]) {
      if (u < v) edges.push_back({u, v, 1});
    }
  }
  SerialExecutor executor;
  const Network network = network_of(vertices, edges, executor);
  REQUIRE(network.size() == vertices);
  std::size_t wrong = 0;
  for (std::uint32_t v = 0; v < vertices; ++v)
    wrong += std::ranges::equal(network.neighbours(v), around[v]) ? 0 : 1;
  CHECK(wrong == 0);
}

}  // namespace
}  // namespace keyportal::stages
