// Thorup's labels (Lemma 2): each vertex keeps, on each separator above it, portals of its own.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "stages/customise/customisation.hpp"
#include "stages/plan/ledger.hpp"
#include "stages/support/pool.hpp"

namespace keyportal::stages {

/// The rows of one node's separator vertices, in the words of index::ConnectionsHeader.
struct NodeConnections {
  /// Row i has the words from first_word[i] to first_word[i + 1].
  const std::uint32_t* first_word = nullptr;
  const std::uint32_t* words = nullptr;
};

struct Connections {
  Scale storage;
  /// How far along its separator each vertex lies. Those of a node start at its Front::first_row.
  std::vector<double> milestones;
  std::vector<NodeConnections> of_node;
  /// For each node, the most connections that any vertex has on its separator.
  std::vector<std::atomic<std::uint32_t>> most_on_separator;
  std::unique_ptr<Pool> pool;
};

/// The shape has capped fronts. It first frees the distances inside the nodes.
Connections connect(const Shape& shape, Customisation&& customisation, double epsilon,
                    Executor& executor);

/// The fewest connections such that every vertex x of a walk has one, p, with
/// distance[p] + |milestone[p] - milestone[x]| <= stretch * distance[x]. Calls emit(p) in order.
/// The walk need not be a shortest path, but on one there are O(1 / (stretch - 1)) of them.
template <class Lane, class Emit>
void choose_connections(const Lane* distance, std::span<const double> milestones, double stretch,
                        const Emit& emit) {
  // The walk here through the last connection, and how long the next may be to serve all before it.
  double behind = index::infinity;
  double allowed = index::infinity;
  for (std::uint32_t at = 0; at < milestones.size(); ++at) {
    const double step = at == 0 ? 0 : milestones[at] - milestones[at - 1];
    behind += step;
    if (allowed < index::infinity) {
      allowed -= step;
      if (distance[at] > allowed) {
        emit(at - 1);
        behind = distance[at - 1] + step;
        allowed = index::infinity;
      }
    }
    const double longest = stretch * distance[at];
    if (behind > longest) allowed = std::min(allowed, longest);
  }
  if (allowed < index::infinity) emit(milestones.size() - 1);
}

}  // namespace keyportal::stages
