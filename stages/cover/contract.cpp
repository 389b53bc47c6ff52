// A path crosses each contracted vertex along its spanning tree and uses each tree edge at most
// once, so the trees' total length bounds what any distance loses.
#include "stages/cover/contract.hpp"

#include <algorithm>
#include <tuple>

#include "stages/shape/normalise.hpp"

namespace keyportal::stages {
namespace {

/// All but the network.
Contraction merge(const Network& network, double negligible) {
  Contraction result;
  std::vector<std::uint32_t>& roots = result.first_member;
  std::vector<std::uint32_t> open;
  result.merged_into.assign(network.size(), none);
  for (std::uint32_t root = 0; root < network.size(); ++root) {
    if (result.merged_into[root] != none) continue;
    result.merged_into[root] = roots.size();
    for (open.assign(1, root); !open.empty();) {
      const std::uint32_t v = open.back();
      open.pop_back();
      for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
        const std::uint32_t w = network.head[arc];
        if (network.length[arc] > negligible || result.merged_into[w] != none) continue;
        result.merged_into[w] = roots.size();
        result.correction += network.length[arc];
        open.push_back(w);
      }
    }
    roots.push_back(root);
  }
  return result;
}

Network without_long_edges(const Network& network, double longest) {
  Network kept;
  kept.first.reserve(network.first.size());
  kept.head.reserve(network.head.size());
  kept.length.reserve(network.head.size());
  for (std::uint32_t v = 0; v < network.size(); ++v) {
    for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
      if (network.length[arc] > longest) continue;
      kept.head.push_back(network.head[arc]);
      kept.length.push_back(network.length[arc]);
    }
    kept.first.push_back(kept.head.size());
  }
  return kept;
}

std::vector<Edge> edges_between(const Network& network, std::span<const std::uint32_t> merged_into,
                                double longest) {
  std::vector<Edge> edges;
  for (std::uint32_t v = 0; v < network.size(); ++v) {
    for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
      const Edge edge{merged_into[v], merged_into[network.head[arc]], network.length[arc]};
      if (edge.u < edge.v && edge.length <= longest) edges.push_back(edge);
    }
  }
  std::sort(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) {
    return std::tie(a.u, a.v, a.length) < std::tie(b.u, b.v, b.length);
  });
  const auto parallel = [](const Edge& a, const Edge& b) { return a.u == b.u && a.v == b.v; };
  edges.erase(std::unique(edges.begin(), edges.end(), parallel), edges.end());
  return edges;
}

}  // namespace

Contraction contract(const Network& network, double negligible, double longest,
                     Executor& executor) {
  Contraction result = merge(network, negligible);
  const std::vector<std::uint32_t>& roots = result.first_member;
  result.network =
      roots.size() == network.size()
          ? without_long_edges(network, longest)
          : network_of(roots.size(), edges_between(network, result.merged_into, longest), executor);
  return result;
}

}  // namespace keyportal::stages
