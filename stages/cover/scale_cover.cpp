#include "stages/cover/scale_cover.hpp"

#include <algorithm>

#include "stages/cover/contract.hpp"
#include "stages/cover/cover.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {
namespace {

/// Beside its arrays' items: its two records, their vectors, and its job. A graph of very many
/// components has little else.
constexpr std::uint64_t bytes_a_cluster =
    sizeof(Cluster) + sizeof(DissectedCluster) + 16 * heap_block_bytes;

/// One place for the home cluster, and one for each other cluster that a vertex lies in.
std::uint32_t member_width(std::uint32_t vertices, std::span<const Cluster> clusters) {
  std::vector<std::uint32_t> others(vertices + 1);
  for (const Cluster& cluster : clusters) {
    for (std::size_t i = 0; i < cluster.vertices.size(); ++i)
      others[cluster.vertices[i]] += cluster.home[i] ? 0 : 1;
  }
  return 1 + *std::max_element(others.begin(), others.end());
}

std::vector<index::Member> members_of(const Contraction& contracted,
                                      std::span<const Cluster> clusters, std::size_t width,
                                      std::span<const std::uint32_t> vertex_at) {
  const std::uint32_t vertices = contracted.network.size();
  std::vector<index::Member> of_contracted(width * vertices);
  for (std::uint32_t v = 0; v < vertices; ++v) of_contracted[v * width].vertex = v;
  for (std::uint32_t number = 0; number < clusters.size(); ++number) {
    const Cluster& cluster = clusters[number];
    for (std::uint32_t i = 0; i < cluster.vertices.size(); ++i) {
      index::Member* member = &of_contracted[cluster.vertices[i] * width];
      if (!cluster.home[i]) {
        member = std::find_if(member + 1, member + width,
                              [](auto& m) { return m.cluster == index::Member::none; });
      }
      *member = {number, i};
    }
  }
  std::vector<index::Member> members(width * vertex_at.size());
  for (std::size_t position = 0; position < vertex_at.size(); ++position) {
    std::copy_n(&of_contracted[contracted.merged_into[position] * width], width,
                &members[vertex_at[position] * width]);
  }
  return members;
}

}  // namespace

ScaleCover cover_scale(const CoverScale& scale, const DissectedNetwork& whole, double epsilon,
                       Executor& executor) {
  const double negligible = negligible_length(epsilon, scale.lo, whole.network.size());
  const Contraction contracted = contract(whole.network, negligible, scale.hi, executor);
  std::vector<Cluster> clusters = cover(contracted.network, scale.hi, executor);
  const auto too_small = std::stable_partition(clusters.begin(), clusters.end(), [&](auto& one) {
    return 2.01 * one.eccentricity + contracted.correction >= scale.lo;
  });
  ScaleCover result{scale, contracted.correction,
                    member_width(contracted.network.size(), clusters)};
  result.charge = {executor.memory(),
                   sizeof(index::Member) * result.width * whole.network.size() +
                       bytes_a_cluster * clusters.size(),
                   "the clusters"};
  result.clusters.reserve(too_small - clusters.begin());
  result.members = members_of(contracted, clusters, result.width, whole.subdivision.order);
  for (Cluster& cluster : std::span(clusters.begin(), too_small)) {
    for (std::uint32_t& vertex : cluster.vertices) vertex = contracted.first_member[vertex];
    Subdivision subdivision = inherit(whole.subdivision, cluster.vertices);
    cluster.network.charge = {executor.memory(), cluster.network.bytes() + subdivision.bytes(),
                              "the clusters"};
    result.clusters.push_back(
        {std::move(cluster.network), std::move(subdivision), cluster.eccentricity});
  }
  return result;
}

}  // namespace keyportal::stages
