// The rows and the columns of a matrix, which are vertices or locations.
#pragma once

#include <keyportal/matrix.hpp>
#include <optional>
#include <span>
#include <string>

namespace keyportal::matrix {

/// One of `vertices` and `locations` is empty.
struct Side {
  std::span<const Vertex> vertices{};
  std::span<const Location> locations{};
  std::span<const std::string> names{};

  [[nodiscard]] std::size_t size() const { return vertices.size() + locations.size(); }

  /// The vertex whose id names an item that has no name; empty for one that is not known.
  [[nodiscard]] std::optional<Vertex> vertex(std::size_t item) const {
    if (locations.empty()) return vertices[item];
    return locations[item].known() ? std::optional(locations[item].nearer_end()) : std::nullopt;
  }
};

struct Request {
  const Oracle& oracle;
  Side sources;
  Side targets;

  [[nodiscard]] std::uint64_t cells() const { return sources.size() * targets.size(); }
};

}  // namespace keyportal::matrix
