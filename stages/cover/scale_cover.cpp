#include "stages/cover/scale_cover.hpp"

#include <algorithm>

#include "core/src/parallel/sort.hpp"
#include "stages/cover/contract.hpp"
#include "stages/cover/cover.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {
namespace {

/// Beside its arrays' items: its two records, their vectors, and its job. A graph of very many
/// components has little else.
constexpr std::uint64_t bytes_a_cluster =
    sizeof(Cluster) + sizeof(DissectedCluster) + 16 * heap_block_bytes;

/// A vertex in a cluster that is not its home.
struct Visit {
  std::uint32_t vertex;
  index::Member member;
};

/// Sets the width and the members. at(position) is the vertex that the clusters have for it.
template <class At>
void list_members(std::span<const Cluster> clusters, std::uint32_t vertices, const At& at,
                  std::span<const std::uint32_t> vertex_at, ScaleCover& result,
                  Executor& executor) {
  auto homes =
      tabulate(executor, vertices, [](std::uint32_t v) { return index::Member{.vertex = v}; });
  std::vector<Buffer<Visit>> runs(clusters.size());
  for_clusters(executor, clusters, [&](std::uint32_t number, Executor& inner) {
    const Cluster& cluster = clusters[number];
    for_all(inner, cluster.vertices.size(), [&](std::uint32_t i) {
      if (cluster.home[i] != 0) homes[cluster.vertices[i]] = {number, i};
    });
    runs[number] = collect(
        inner, cluster.vertices.size(), [&](std::size_t i) { return cluster.home[i] == 0; },
        [&](std::uint32_t i) {
          return Visit{cluster.vertices[i], {number, i}};
        });
  });
  Buffer<Visit> visits;
  append_runs(executor, visits, std::move(runs));
  sort_by_key(executor, visits, [](const Visit& visit) { return visit.vertex; });
  Buffer<std::uint32_t> first(vertices + 1);
  find_starts(
      executor, visits.size(), [&](std::size_t i) { return visits[i].vertex; }, first);
  const auto others = [&](std::size_t v) { return first[v + 1] - first[v]; };
  const std::size_t width = result.width =
      1 + (vertices == 0 ? 0 : others(arg_max(executor, vertices, others)));

  result.charge = {
      executor.memory(),
      sizeof(index::Member) * width * vertex_at.size() + bytes_a_cluster * clusters.size(),
      "the clusters"};
  result.members.resize(width * vertex_at.size());
  for_all(executor, vertex_at.size(), [&](std::uint32_t position) {
    const std::uint32_t v = at(position);
    index::Member* const own = &result.members[vertex_at[position] * width];
    own[0] = homes[v];
    for (std::size_t i = 1; i < width; ++i)
      own[i] = i <= others(v) ? visits[first[v] + i - 1].member : index::Member();
  });
}

}  // namespace

ScaleCover cover_scale(const CoverScale& scale, const DissectedNetwork& whole, double epsilon,
                       Executor& executor) {
  const double negligible = negligible_length(epsilon, scale.lo, whole.network.size());
  const auto contracted = contract(whole.network, negligible, scale.hi, executor);
  const Network& network = contracted ? contracted->network : whole.network;
  ScaleCover result{scale, contracted ? contracted->correction : 0};
  std::vector<Cluster> clusters = cover(network, scale.hi, executor);
  const auto too_small = std::stable_partition(clusters.begin(), clusters.end(), [&](auto& one) {
    return 2.01 * one.eccentricity + result.correction >= scale.lo;
  });
  const auto at = [&](std::uint32_t position) {
    return contracted ? contracted->merged.part_of(position) : position;
  };
  list_members(clusters, network.size(), at, whole.subdivision.order, result, executor);
  clusters.erase(too_small, clusters.end());
  result.clusters.resize(clusters.size());
  for_clusters(executor, clusters, [&](std::size_t i, Executor& inner) {
    Cluster cluster = std::move(clusters[i]);
    for_all(inner, contracted ? cluster.vertices.size() : 0, [&](std::size_t v) {
      cluster.vertices[v] = contracted->merged.members(cluster.vertices[v])[0];
    });
    Subdivision subdivision = inherit(whole.subdivision, cluster.vertices, inner);
    cluster.network.charge = {inner.memory(), cluster.network.bytes() + subdivision.bytes(),
                              "the clusters"};
    result.clusters[i] = {std::move(cluster.network), std::move(subdivision), cluster.eccentricity};
  });
  return result;
}

}  // namespace keyportal::stages
