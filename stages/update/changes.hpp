// A batch of new lengths, on its way into the metric and the twigs.
#pragma once

#include <optional>

#include "core/src/index/index.hpp"
#include "stages/update/kept_passes.hpp"

namespace keyportal::stages {

struct Change {
  /// A place among the graph's edges.
  std::uint32_t edge;
  double before;
  double after;
};

/// Those that change a length, one for each edge; nothing if there are over `most`.
/// Throws as GraphAccess::with_lengths does.
std::optional<std::vector<Change>> real_changes(const Graph& graph, std::span<const Edge> changes,
                                                std::size_t most);

std::vector<std::uint32_t> places_of(std::span<const Change> changes);

/// The graph after the changes. Its edges are a draft among these versions.
Graph draft_graph(const Graph& graph, std::span<const Change> changes, Versions& versions,
                  Executor& executor);

/// An oracle's graph and its index.
struct Answering {
  const Graph& graph;
  const index::Index& index;
};

/// What some changes have done.
struct Changed {
  /// For each, the unit that holds the edge's lower end.
  std::vector<std::uint32_t> holders;
  /// The units that have an arc with a new length.
  std::vector<std::uint32_t> to_eliminate;
  /// Whether the longest distance in any twig may have fallen.
  bool longest_fell = false;
};

/// Puts the changes that have led from `before` to `after` into the kept metric and twigs, and the
/// twigs' new entries into the draft.
Changed take_lengths(std::span<const Change> changes, const Graph& before, const Graph& after,
                     const Pinned& pinned, KeptPasses& kept, Draft& draft);

}  // namespace keyportal::stages
