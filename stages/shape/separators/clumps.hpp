// A coarse view of a large network, in which each vertex is a clump of neighbouring ones. The top
// levels of a subdivision are cut in this view, and look at single vertices only near their cuts.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "stages/shape/separators/cut.hpp"
#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// A range of Clumps::members.
struct Clump {
  std::uint32_t first;
  std::uint32_t size;
};

struct CoarsePiece {
  /// A vertex for each clump. Where two clumps touch, they have an edge.
  Network network;
  Buffer<Clump> clumps;
  std::uint32_t vertices = 0;
};

/// A separator of a coarse piece's vertices.
struct ClumpCut {
  /// For each clump; `separator` where its members do not all lie on one side.
  Buffer<Side> side;
  /// For the members of those clumps, in order.
  std::vector<Side> member_side;
  CutSize size;
};

/// What all coarse pieces of one network share. No edge joins two pieces, so each thread that works
/// on one reads and writes only that piece's part, and reads the separators around it.
struct Clumps {
  /// Where a vertex stands in `members`, and where its clump starts; `none` once on a separator.
  struct Slot {
    std::uint32_t position;
    std::uint32_t clump_first;
  };

  const Network& network;
  Buffer<std::uint32_t> members;
  Buffer<Slot> slots;
  /// At each clump's first position, its number in its piece.
  Buffer<std::uint32_t> numbers;

  [[nodiscard]] std::span<const std::uint32_t> members_of(const Clump& clump) const {
    return {members.data() + clump.first, clump.size};
  }
  /// Calls visit(number of its clump, its rank there) for each neighbour in the vertex's piece.
  template <class Visit>
  void visit_neighbours(std::uint32_t vertex, const Visit& visit) const {
    for (const std::uint32_t neighbour : network.neighbours(vertex)) {
      const auto [position, first] = slots[neighbour];
      if (first != none) visit(numbers[first], position - first);
    }
  }
};

struct CoarseNetwork {
  Clumps clumps;
  CoarsePiece whole;
  Charge charge;
};

CoarseNetwork coarsen(const Network& network, Executor& executor);

/// Takes the cut's separator out of its clumps, and splits these. Returns its vertices.
std::vector<std::uint32_t> take_separator(const CoarsePiece& piece, const ClumpCut& cut,
                                          Clumps& clumps, std::array<CoarsePiece, 2>& sides,
                                          Executor& executor);

/// The skeleton of a piece's vertices, which it lists in `vertices`.
Network expand(const CoarsePiece& piece, const Clumps& clumps, Buffer<std::uint32_t>& vertices);

}  // namespace keyportal::stages
