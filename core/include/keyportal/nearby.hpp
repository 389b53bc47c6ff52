// The targets near a vertex or a location.
//
// Results are sorted by answer, and ties by index. A target that cannot be reached is left out.
// Below, promise(d) is (1 + epsilon) d, or d + epsilon * diameter for the additive method.
#pragma once

#include <cstddef>
#include <functional>
#include <keyportal/location.hpp>
#include <keyportal/matrix.hpp>
#include <limits>
#include <span>
#include <vector>

namespace keyportal {

struct Neighbour {
  Vertex vertex{};
  /// Oracle::distance from the source.
  double distance = 0;
};

/// These two ask the oracle about every target, and count one once however often it is listed.
///
/// The `count` targets with the smallest answers. If the truly i-th nearest target is d away, the
/// i-th result's answer, and so its true distance, is at most promise(d).
std::vector<Neighbour> nearest(const Oracle& oracle, Vertex source, std::span<const Vertex> targets,
                               std::size_t count);

/// The targets whose answer is at most `radius`. Each is truly within the radius, and none with
/// promise(d) <= radius is missed. Throws UsageError for a radius below 0.
std::vector<Neighbour> within(const Oracle& oracle, Vertex source, std::span<const Vertex> targets,
                              double radius);

struct Match {
  /// A place in the set of targets.
  std::size_t target = 0;
  /// The oracle's answer from the source, or towards it.
  double distance = 0;
};

/// Both limits hold, with the guarantees of `nearest` and `within`.
struct NearbyLimits {
  std::size_t count = std::numeric_limits<std::size_t>::max();
  double radius = std::numeric_limits<double>::infinity();
};

/// Targets that are prepared once for many sources. Each counts, even where several lie on one
/// vertex. A cheap, shared, immutable handle that any thread may use.
class TargetSet {
 public:
  /// Every vertex, each at the place of its index.
  explicit TargetSet(const Oracle& oracle);
  /// Throws as location_distances does. One that is not known is never found.
  TargetSet(const Oracle& oracle, std::span<const Location> targets);

  /// The same targets, which are measured to each source, as from ambulances to a patient.
  [[nodiscard]] TargetSet towards() const;

  /// Searches the graph around the source, and asks the oracle about what it meets. Where the
  /// targets are too sparse for that, it asks about all, with the same result. Throws UsageError
  /// for a radius below 0.
  [[nodiscard]] std::vector<Match> find(const Location& source, const NearbyLimits& limits) const;

  /// The same for several sources, which is quicker where all targets are asked about.
  [[nodiscard]] std::vector<std::vector<Match>> find_each(std::span<const Location> sources,
                                                          const NearbyLimits& limits) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

/// TargetSet::find for many sources in parallel; link keyportal::keyportal. `consume` gets each
/// source's place and matches in order, from any of the threads, one call at a time.
/// Of the options, it takes the threads, the progress and the stop token. Throws Cancelled too.
void find_nearby(const TargetSet& targets, std::span<const Location> sources,
                 const NearbyLimits& limits,
                 const std::function<void(std::size_t source, std::span<const Match>)>& consume,
                 const MatrixOptions& options = {});

}  // namespace keyportal
