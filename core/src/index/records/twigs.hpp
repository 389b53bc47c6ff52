// Twigs: the trees and chains of a graph, in small connected pieces, whose vertices have no rows.
// All other vertices are junctions, and the labels know these alone.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "core/src/index/records/array.hpp"
#include "core/src/index/records/code.hpp"

namespace keyportal::index {

/// As many as TwigVertex has bits for.
inline constexpr std::uint32_t most_twig_vertices = 28;

/// Of 32 consecutive vertices. Junctions and twig vertices are each numbered in the graph's order.
struct JunctionRanks {
  std::uint32_t is_junction = 0;
  std::uint32_t junctions_before = 0;
};
static_assert(is_record<JunctionRanks, 8>);

/// A vertex's number among the junctions, or else among the twig vertices.
struct Rank {
  std::uint32_t number;
  bool junction;
};

/// Outside the vector kernels, std::popcount is a call into the compiler's library.
inline std::uint32_t count_bits(std::uint32_t bits) {
  bits -= bits >> 1 & 0x55555555;
  bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
  return ((bits + (bits >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

inline Rank rank_of(const JunctionRanks* ranks, std::uint32_t vertex) {
  const JunctionRanks& word = ranks[vertex / 32];
  const std::uint32_t bit = 1U << vertex % 32;
  const std::uint32_t before = word.junctions_before + count_bits(word.is_junction & (bit - 1));
  const bool junction = (word.is_junction & bit) != 0;
  return {junction ? before : vertex - before, junction};
}

/// A twig is halved at a centroid, and so is each of the parts, down to single vertices. Its
/// vertices are numbered in the order in which they become centroids. Each has `stride` entries:
/// its distance from each exit, and then from the centroid of each larger part that holds it.
struct TwigVertex {
  /// Of the whole twig, which it therefore names.
  std::uint32_t first_entry;
  /// A bit for the centroid of each part that holds the vertex. The highest is the vertex itself.
  /// Above these come a bit for a second exit, and the stride.
  std::uint32_t bits;

  [[nodiscard]] std::uint32_t exit_count() const { return 1 + (bits >> most_twig_vertices & 1); }
  [[nodiscard]] std::uint32_t stride() const { return bits >> (most_twig_vertices + 1); }
  [[nodiscard]] std::uint32_t centroids() const { return bits & ((1U << most_twig_vertices) - 1); }
  [[nodiscard]] std::uint64_t own_entries() const {
    return first_entry + std::uint64_t{stride()} * (std::bit_width(centroids()) - 1);
  }
};
static_assert(is_record<TwigVertex, 8>);

/// The junctions that a twig has an edge to. A tree has its one exit twice.
using Exits = std::array<std::uint32_t, 2>;
static_assert(is_record<Exits, 8>);

struct TwigsHeader {
  std::uint64_t entry_bytes = 0;
  Code code;
  /// Empty where every vertex is a junction.
  Array<JunctionRanks> ranks;
  Array<TwigVertex> vertices;
  /// For each of these vertices; empty with exit labels, whose heads name the exits.
  Array<Exits> exits;
  Array<std::byte> entries;
};
static_assert(is_record<TwigsHeader, 104>);

}  // namespace keyportal::index
