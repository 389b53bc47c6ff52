// The ledger against all pairs, with forced scales, and overdrawn.
#include <keyportal/verify.hpp>

#include "stages/support/kernels/blocks.hpp"
#include "tests/stages/assembly.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

std::string first_fault(const Graph& graph, const testing::AllPairs& truth,
                        const Assembly& assembly, std::uint64_t* tables = nullptr) {
  const Oracle oracle = assemble(graph, assembly);
  if (oracle.info().classes > 0) ++*tables;
  return truth.first_fault(oracle);
}

TEST_CASE("Any scales, with a table of centres in front, keep the guarantee on all pairs") {
  std::uint64_t tables = 0;
  for (const std::uint32_t seed : {0, 2, 5, 7}) {
    for (const auto& [name, graph] : testing::sample_graphs(seed, 130)) {
      const testing::AllPairs truth(graph);
      for (const double epsilon : {1.0, 0.5, 0.1, 0.01}) {
        INFO(name << ", epsilon " << epsilon);
        REQUIRE(first_fault(graph, truth, {epsilon, {1e-9, 0.03, 0.1, 0.25}, 100}, &tables) ==
                testing::no_fault);
      }
    }
  }
  CHECK(tables > 10);
}

TEST_CASE("Higher scales read the blocks of the front alone, and keep the guarantee") {
  const Graph graph = testing::grid_graph(32, 32);
  const testing::AllPairs truth(graph);
  const auto all_probes = [&](const Assembly& assembly) {
    const Oracle oracle = assemble(graph, assembly);
    CHECK(truth.first_fault(oracle) == testing::no_fault);
    std::uint64_t probes = 0;
    for (std::uint32_t v = 1; v < graph.vertex_count(); ++v) probes += oracle.probes({v - 1}, {v});
    return probes;
  };
  Assembly assembly{.limits = {0.1, 0.25}};
  const std::uint64_t of_fronts = all_probes(assembly);
  assembly.higher_masks = false;
  CHECK(of_fronts < all_probes(assembly));
}

TEST_CASE("The guarantee fails once the portal spacing is widened past the ledger") {
  const Graph graph = testing::grid_graph(24, 24);
  const testing::AllPairs truth(graph);
  for (const double epsilon : {1.0, 0.5}) {
    CHECK(first_fault(graph, truth, {.epsilon = epsilon, .limits = {0.16}}) == testing::no_fault);
    CHECK(first_fault(graph, truth, {.epsilon = epsilon, .limits = {0.16}, .radius_factor = 3}) !=
          testing::no_fault);
  }
}

TEST_CASE("The guarantee fails once nodes go without a scale that their pairs need") {
  const Graph graph = testing::grid_graph(24, 24);
  const testing::AllPairs truth(graph);
  CHECK(first_fault(graph, truth, {.limits = {0.1, 0.2}}) == testing::no_fault);
  CHECK(first_fault(graph, truth, {.limits = {0.1, 0.2}, .scales_too_few = 1}) !=
        testing::no_fault);
}

TEST_CASE("A component that is too small for a scale with key lines has no column in it") {
  // Four towns that meet in one vertex, so that some node has a boundary and no separator.
  const Graph town = testing::grid_graph(30, 30);
  std::vector<Edge> edges;
  for (std::uint32_t first = 0; first < 6 * 900; first += 900) {
    const bool apart = first >= 4 * 900;
    for (const Edge& edge : town.edges())
      edges.push_back({first + edge.u, first + edge.v, apart ? 100.0 : 1.0});
    if (!apart) edges.push_back({first, 6 * 900});
  }
  const Oracle oracle = assemble(Graph(6 * 900 + 1, edges),
                                 Assembly{.epsilon = 0.02, .limits = {0.2}, .keyed_top = true});
  CHECK(oracle.info().scales == 2);
  CHECK(verify(oracle, {.sources = 12}).violations == 0);
}

TEST_CASE("A query reads only B(X) and P(X), and so fails when the shortcuts are left out") {
  // Random lengths make shortest paths wander far from their ends.
  const Graph graph = testing::sample_graphs(3, 900)[3].graph;
  const testing::AllPairs truth(graph);
  CHECK(first_fault(graph, truth, {.epsilon = 0.01}) == testing::no_fault);
  CHECK(first_fault(graph, truth, {.epsilon = 0.01, .shortcuts = false}) != testing::no_fault);
}

/// Distances whose entry, from the vector kernel, or the scalar code, is outside the ledger.
std::size_t bad_entries(const Scale& scale) {
  std::size_t bad = 0;
  for (double start = 1; start < scale.hi / 1.02; start *= 1.02) {
    std::array<float, block_entries> lanes{};
    for (std::size_t i = 1; i < lanes.size(); ++i) lanes[i] = start * (1 + 0.0013 * i);
    std::array<std::uint8_t, 2 * block_entries> bytes{};
    block_kernels<float>().encode(lanes.data(), 1, scale.encoder,
                                  reinterpret_cast<std::byte*>(bytes.data()));
    for (std::size_t i = 0; i < lanes.size(); ++i) {
      const std::uint32_t kernel =
          scale.encoder.entry_bytes == 1 ? bytes[i] : bytes[2 * i] | bytes[2 * i + 1] << 8;
      for (const std::uint32_t entry : {kernel, scale.encoder.entry(lanes[i])}) {
        const double stored = (scale.code.raw(entry) - scale.code.bias) * scale.code.unit;
        const double bias = scale.code.bias * scale.code.unit;
        bad += stored < lanes[i] || stored > scale.growth * (lanes[i] + bias) - bias;
      }
    }
  }
  return bad;
}

/// The longest answer for a pair at the scale's lower limit, or with none at distance 1.
double longest_answer(const Requirement& requirement, const Scale& scale) {
  const auto absolute = [](double growth, const index::Code& code) {
    return 2 * (growth - 1) * code.bias * code.unit;
  };
  double walk = std::max(scale.lo, 1.0) + (requirement.detours_in_shortcuts ? 4 : 2) * scale.radius;
  if (const auto& keys = scale.key_lines) {
    const double growth = 1 + keys->code.step / 0x1p23;
    walk = keys->stretch * (growth * walk + absolute(growth, keys->code));
  }
  return scale.growth * walk + absolute(scale.growth, scale.code) + requirement.correction;
}

/// The most that an answer uses of what its pair is allowed, over walks of all lengths and splits.
/// A walk is as much longer than the distance as the radius allows.
double share_of_allowance(const Requirement& requirement, const Scale& scale) {
  const auto raw = [&](double distance) { return scale.code.raw(scale.encoder.entry(distance)); };
  double most = 0;
  for (double d = requirement.shortest; d <= scale.hi; d *= 1.002) {
    const double walk = d + 2 * scale.radius;
    for (double half = 0; half <= walk / 2; half = std::max(1.01 * half, requirement.shortest)) {
      const double answer = scale.code.distance(raw(half) + raw(walk - half));
      if (answer < walk) return HUGE_VAL;
      const double allowed = requirement.epsilon * std::max(d, scale.lo);
      most = std::max(most, (answer - d) / allowed);
    }
  }
  return most;
}

TEST_CASE("The default's scales spend nearly all of epsilon on some walk, and more on none") {
  for (const double epsilon : {2.0, 0.5, 0.1, 0.06}) {
    for (const double hi : {600.0, 1300.0}) {
      INFO("epsilon " << epsilon << ", hi " << hi);
      const Requirement requirement{.epsilon = epsilon,
                                    .lo = 300,
                                    .hi = hi,
                                    .shortest = 10,
                                    .precision = choose_precision(epsilon, 1000, {}, 1000)};
      const Scale scale = narrowest_scale(requirement);
      REQUIRE(scale.encoder.entry_bytes == 1);
      const double share = share_of_allowance(requirement, scale);
      CHECK(share <= 1);
      CHECK(share > 0.95);
      CHECK(scale.code.distance(scale.code.raw(255U) + scale.code.raw(0U)) == HUGE_VAL);
    }
  }
}

TEST_CASE("Entries round up by no more than the ledger says, and its shares add up") {
  const bool key_lines = GENERATE(false, true);
  const bool detours = GENERATE(false, true);
  for (const double epsilon : {2.0, 0.5, 0.1, 0.01}) {
    for (const double lo : {0.0, 300.0}) {
      const Requirement requirement{.epsilon = epsilon,
                                    .lo = lo,
                                    .hi = 1000,
                                    .precision = choose_precision(epsilon, 1000, {}, 1000),
                                    .correction = lo * epsilon / 32,
                                    .key_lines = key_lines,
                                    .detours_in_shortcuts = detours};
      const Scale scale = narrowest_scale(requirement);
      INFO("epsilon " << epsilon << ", lo " << lo);
      CHECK(scale.encoder.entry_bytes == (epsilon < 0.1 ? 2 : 1));
      CHECK(bad_entries(scale) == 0);
      CHECK(scale.code.distance(scale.code.raw(scale.encoder.entry(HUGE_VAL)) + scale.code.bias) ==
            HUGE_VAL);
      CHECK(scale.growth <= 1 + epsilon);
      CHECK(longest_answer(requirement, scale) <= (1 + epsilon) * std::max(lo, 1.0));
      if (lo == 0 && !key_lines) continue;
      CHECK(longest_answer(requirement, scale) >= (1 + 0.98 * epsilon) * std::max(lo, 1.0));
    }
  }
}

}  // namespace
}  // namespace keyportal::stages
