// Takes the trees and chains out of a graph, so that only its junctions are cut, swept and stored.
//
// A twig is a small tree with one or two edges to junctions, its exits. A twig with two exits is a
// chain, and becomes one edge between them. All of this is part of the shape: no length changes it.
#pragma once

#include <cstdint>
#include <span>

#include "core/src/index/records/twigs.hpp"
#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// One entry of a twig is another one plus the length of an edge, so no distance is a difference.
struct TwigStep {
  /// As `from`: the edge starts at an exit or a centroid itself.
  static constexpr std::uint8_t start = 0xff;

  /// As in Network::edge, leading away from that exit or centroid.
  std::uint32_t edge;
  std::uint8_t from;
  std::uint8_t to;
};

struct Twig {
  std::uint32_t first_entry;
  /// The first `size` steps go out from the first exit, over every edge but `far_edge`.
  std::uint32_t first_step;
  /// The arc to the second exit, and the entry of its other end for the first; `none` in a tree.
  std::uint32_t far_edge;
  std::uint8_t far_entry;
  std::uint8_t size;
};

struct Twigs {
  /// All are empty where every vertex is a junction.
  Buffer<index::JunctionRanks> ranks;
  Buffer<index::TwigVertex> vertices;
  Buffer<index::Exits> exits;
  Buffer<TwigStep> steps;
  /// With a last one where all ranges end.
  Buffer<Twig> all;

  [[nodiscard]] bool empty() const { return ranks.empty(); }
  [[nodiscard]] std::size_t count() const { return empty() ? 0 : all.size() - 1; }
  [[nodiscard]] index::Rank rank(std::uint32_t vertex) const {
    return empty() ? index::Rank{vertex, true} : index::rank_of(ranks.data(), vertex);
  }
  [[nodiscard]] std::span<const TwigStep> steps_of(std::size_t twig) const {
    return {steps.data() + all[twig].first_step, steps.data() + all[twig + 1].first_step};
  }

  Charge charge;
};

struct JunctionNetwork {
  /// A chain is the edge with the number of its twig, counted on from the graph's edges, and its
  /// first direction is from the first exit. There may be
  /// several arcs between two junctions.
  Network network;
  Twigs twigs;
};

JunctionNetwork cut_off_twigs(Network skeleton, Executor& executor);

}  // namespace keyportal::stages
