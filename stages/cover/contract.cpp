// A path crosses each contracted vertex along a spanning tree and uses each tree edge at most once.
// The trees have one edge for each vertex that is lost, so that many times the longest contracted
// edge bounds what any distance loses.
#include "stages/cover/contract.hpp"

#include "core/src/graph/merge_edges.hpp"
#include "stages/shape/normalise.hpp"

namespace keyportal::stages {
namespace {

Buffer<Edge> edges_between(const Network& network, const Partition& merged, double longest,
                           Loops& loops) {
  auto runs = map_ranges(loops, network.size(), pass_grain, [&](auto begin, auto end) {
    Buffer<Edge> run;
    run.reserve((network.first[end] - network.first[begin]) * 2 / 3);
    for (std::uint32_t v = begin; v < end; ++v) {
      for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
        const Edge edge{merged.part_of(v), merged.part_of(network.head[arc]), network.length[arc]};
        if (edge.u < edge.v && edge.length <= longest) run.push_back(edge);
      }
    }
    return run;
  });
  Buffer<Edge> edges;
  append_runs(loops, edges, std::move(runs));
  return merge_edges(std::move(edges), false, loops).edges;
}

}  // namespace

std::optional<Contraction> contract(const Network& network, double negligible, double longest,
                                    Executor& executor) {
  const std::span<const double> lengths = network.length;
  const auto changes = [&](std::size_t arc) {
    return lengths[arc] <= negligible || lengths[arc] > longest;
  };
  if (find_first(executor, lengths.size(), changes) == lengths.size()) return std::nullopt;
  const auto contracted = [&](std::size_t arc) {
    return lengths[arc] <= negligible ? lengths[arc] : 0;
  };
  Contraction result{{}, components(network, executor, {}, negligible)};
  const Partition& merged = result.merged;
  result.correction =
      (network.size() - merged.count()) * contracted(arg_max(executor, lengths.size(), contracted));
  result.network =
      network_of(merged.count(), edges_between(network, merged, longest, executor), executor);
  if (!network.cell.empty()) {
    result.network.cell = tabulate(executor, merged.count(),
                                   [&](auto v) { return network.cell[merged.members(v)[0]]; });
  }
  return result;
}

}  // namespace keyportal::stages
