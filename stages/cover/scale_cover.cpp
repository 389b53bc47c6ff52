#include "stages/cover/scale_cover.hpp"

#include "stages/embed/embed.hpp"
#include "stages/normalise/contract.hpp"
#include "stages/scales/ledger.hpp"

namespace keyportal::stages {

ScaleCover cover_scale(const CoverScale& scale, const Network& network, double epsilon,
                       Executor& executor) {
  if (!scale.needed) return {scale};
  const double negligible = negligible_length(epsilon, scale.lo, network.size());
  Contraction contracted = contract(network, negligible, scale.hi, executor);
  if (network.embedded()) contracted.network = embed(std::move(contracted.network), executor);
  ScaleCover result{scale, contracted.correction, std::move(contracted.merged_into),
                    cover(contracted.network, scale.hi, executor)};
  std::erase_if(result.clusters, [&](const Cluster& cluster) {
    return 2.01 * cluster.eccentricity + result.correction < scale.lo;
  });
  for (Cluster& cluster : result.clusters) {
    cluster.network.charge = {executor.memory(), cluster.network.bytes(), "the clusters"};
  }
  return result;
}

}  // namespace keyportal::stages
