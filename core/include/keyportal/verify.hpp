// Holding an oracle to its guarantee.
#pragma once

#include <cstdint>
#include <functional>
#include <keyportal/oracle.hpp>
#include <keyportal/read.hpp>
#include <optional>
#include <span>
#include <stop_token>

namespace keyportal {

struct VerifyOptions {
  /// How many vertices to check against all others. 0 takes enough for about four million pairs
  /// and at least 8, which is all pairs of a graph of up to 2,000 vertices.
  std::uint32_t sources = 0;
  std::uint64_t seed = 1;
  /// Gets the fraction done.
  std::function<void(double)> progress{};
  std::stop_token stop{};
};

struct Violation {
  Vertex u{};
  Vertex v{};
  double distance = 0;
  double answer = 0;
};

struct Verification {
  std::uint64_t pairs = 0;
  /// Pairs with an answer outside the method's guarantee.
  std::uint64_t violations = 0;
  /// Stretch is answer / distance, where the distance is positive and finite. The mean is that of
  /// uniform pairs, or of the scenario; the worst is that of all pairs checked.
  double mean_stretch = 1;
  double worst_stretch = 1;
  std::optional<Violation> first_violation{};
};

/// Compares single and batched answers with a plain Dijkstra: from seeded sources to every vertex,
/// reachable or not, and from many more sources to their nearest 16, 256, 4096, ... vertices.
/// Throws Cancelled.
Verification verify(const Oracle& oracle, const VerifyOptions& options = {});

/// Compares with published lengths, allowing for their rounding.
Verification verify(const Oracle& oracle, std::span<const ScenarioQuery> scenario);

}  // namespace keyportal
