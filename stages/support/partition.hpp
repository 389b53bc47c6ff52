// Splitting a network into parts, and taking a part out as a network of its own.
#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

class Partition {
 public:
  /// `part` gives each vertex a number below `count`, or `none` to leave it out.
  Partition(Buffer<std::uint32_t> part, std::uint32_t count, Executor& executor);

  /// The same for a few parts that leave no vertex out, and quicker.
  Partition(std::span<const std::uint8_t> part, std::uint32_t count, Executor& executor);

  [[nodiscard]] std::uint32_t count() const { return first_.size() - 1; }
  [[nodiscard]] std::uint32_t part_of(std::uint32_t v) const { return part_[v]; }
  /// The number of `v` inside its part, if it has one.
  [[nodiscard]] std::uint32_t local(std::uint32_t v) const { return local_[v]; }
  /// In rising order.
  [[nodiscard]] std::span<const std::uint32_t> members(std::uint32_t part) const {
    return {members_.data() + first_[part], first_[part + 1] - first_[part]};
  }

 private:
  void list_in_order();

  Buffer<std::uint32_t> part_;
  Buffer<std::uint32_t> local_;
  Buffer<std::uint32_t> first_;
  Buffer<std::uint32_t> members_;
};

/// Connected components, by their lowest vertices. With `colours`, only arcs within one colour
/// count, and vertices of the colour `none` are left out. Arcs above `longest` do not count either.
Partition components(const Network& network, Executor& executor,
                     std::span<const std::uint32_t> colours = {}, double longest = HUGE_VAL);

/// The same, as a phase of a build.
inline Partition connected_components(const Network& network, Executor& executor) {
  return components(network, executor);
}

enum class Keep : std::uint8_t { skeleton, everything };

/// The subgraph on one part, with its arcs in their order. Keep::skeleton drops lengths,
/// embedding and cells.
Network induced(const Network& whole, const Partition& partition, std::uint32_t part, Keep keep,
                Executor& executor);

}  // namespace keyportal::stages
