#include "stages/cover/landmarks.hpp"

#include <algorithm>

#include "stages/support/loops.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {
namespace {

/// Below this a quotient may be subnormal, and round by a large share.
constexpr double least_unit = 1e-290;

using Distances = Buffer<double>;

/// One search from the vertex of each component that is the most remote(vertex).
template <class Remoteness>
Distances from_remotest(const Network& network, const Partition& components,
                        const Remoteness& remoteness, Executor& executor) {
  std::vector<std::uint32_t> sources(components.count());
  const auto size_of = [&](std::size_t part) { return components.members(part).size(); };
  for_weighted(
      executor, sources.size(), pass_grain, size_of, [&](std::size_t part, Executor& inner) {
        const auto members = components.members(part);
        sources[part] =
            members[arg_max(inner, members.size(), [&](auto i) { return remoteness(members[i]); })];
      });
  return dijkstra(network, sources, executor).distance;
}

}  // namespace

std::uint32_t Landmarks::difference_beyond(double distance) const {
  constexpr double never = UINT16_MAX + 1;
  return (unit == 0 ? never : std::min(distance / unit, never)) + index::least_landmark_difference;
}

FarEnd find_far_end(const Network& network, const Partition& components, Executor& executor) {
  const Charge charge(executor.memory(), std::uint64_t{32} * network.size(), "the landmarks");
  const Distances any = from_remotest(
      network, components, [](auto /*v*/) { return 0; }, executor);
  Distances west = from_remotest(
      network, components, [&](auto v) { return any[v]; }, executor);
  const double eccentricity =
      west.empty() ? 0 : west[arg_max(executor, west.size(), [&](auto v) { return west[v]; })];
  return {std::move(west), eccentricity};
}

Landmarks find_landmarks(const Network& network, const Partition& components, const FarEnd& first,
                         Executor& executor) {
  const Charge charge(executor.memory(), std::uint64_t{56} * network.size(), "the landmarks");
  const auto from = [&](const auto& remoteness) {
    return from_remotest(network, components, remoteness, executor);
  };
  const Distances& west = first.distances;
  const Distances east = from([&](std::uint32_t v) { return west[v]; });
  const Distances south = from([&](std::uint32_t v) { return std::min(west[v], east[v]); });
  const Distances north = from([&](std::uint32_t v) {
    return std::min({west[v], east[v], south[v]});
  });

  Landmarks result{Buffer<index::LandmarkDistances>(network.size())};
  const double unit = 2.001 * first.eccentricity / UINT16_MAX;
  result.unit = unit < least_unit ? 0 : unit;
  const auto units = [&](double distance) -> std::uint16_t {
    return result.unit == 0 ? 0 : distance / result.unit;
  };
  for_ranges(executor, network.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      result.distances[v] = {units(west[v]), units(east[v]), units(south[v]), units(north[v])};
    }
  });
  return result;
}

}  // namespace keyportal::stages
