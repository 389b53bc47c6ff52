// Splitting a coarse piece takes time for its clumps, and for the vertices near the cut alone.
#include "stages/shape/separators/clumps.hpp"

#include <algorithm>

#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

/// Sorts the clump's members by their sides, and returns its left and right parts.
std::array<Clump, 2> split_clump(const Clump& clump, const Side* side_of, Clumps& clumps,
                                 std::vector<std::uint32_t>& on_separator) {
  const auto all = clumps.members_of(clump);
  const std::vector<std::uint32_t> members(all.begin(), all.end());
  const std::uint32_t on_the_left = std::count(side_of, side_of + clump.size, left);
  std::array<Clump, 2> parts{Clump{clump.first, 0}, Clump{clump.first + on_the_left, 0}};
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (side_of[i] == separator) {
      clumps.slots[members[i]] = {none, none};
      on_separator.push_back(members[i]);
      continue;
    }
    Clump& part = parts[side_of[i]];
    clumps.members[part.first + part.size] = members[i];
    clumps.slots[members[i]] = {part.first + part.size++, part.first};
  }
  return parts;
}

/// `origin` has each clump's number in the parent, and `number` the inverse for whole clumps.
/// Those that were split, and their neighbours, find their edges again from their members'.
void connect(const CoarsePiece& parent, const ClumpCut& cut, std::span<const std::uint32_t> origin,
             std::span<const std::uint32_t> number, const Clumps& clumps, CoarsePiece& piece) {
  Network& network = piece.network;
  network.first.resize(origin.size() + 1);
  network.head.reserve(parent.network.head.size());
  if (!parent.network.points.empty()) network.points.resize(origin.size());
  for (std::uint32_t i = 0; i < origin.size(); ++i) {
    bool near_cut = cut.side[origin[i]] == separator;
    for (const std::uint32_t neighbour : parent.network.neighbours(origin[i])) {
      near_cut |= cut.side[neighbour] == separator;
      network.head.push_back(number[neighbour]);
    }
    if (!network.points.empty()) network.points[i] = parent.network.points[origin[i]];
    if (near_cut) {
      network.head.resize(network.first[i]);
      for (const std::uint32_t member : clumps.members_of(piece.clumps[i])) {
        clumps.visit_neighbours(member, [&](std::uint32_t clump, std::uint32_t /*rank*/) {
          if (clump != i) network.head.push_back(clump);
        });
      }
      const auto own = network.head.begin() + network.first[i];
      std::sort(own, network.head.end());
      network.head.erase(std::unique(own, network.head.end()), network.head.end());
    }
    network.first[i + 1] = network.head.size();
  }
}

}  // namespace

std::vector<std::uint32_t> take_separator(const CoarsePiece& piece, const ClumpCut& cut,
                                          Clumps& clumps, std::array<CoarsePiece, 2>& sides,
                                          Executor& executor) {
  std::vector<std::uint32_t> on_separator;
  std::array<std::vector<std::uint32_t>, 2> origin;
  Buffer<std::uint32_t> number(piece.clumps.size());
  const auto add = [&](std::size_t side, std::uint32_t from, const Clump& clump) {
    if (clump.size == 0) return;
    number[from] = clumps.numbers[clump.first] = origin[side].size();
    origin[side].push_back(from);
    sides[side].clumps.push_back(clump);
    sides[side].vertices += clump.size;
  };
  const Side* member_side = cut.member_side.data();
  for (std::uint32_t i = 0; i < piece.clumps.size(); ++i) {
    if (cut.side[i] != separator) {
      add(cut.side[i], i, piece.clumps[i]);
      continue;
    }
    number[i] = none;
    const auto parts = split_clump(piece.clumps[i], member_side, clumps, on_separator);
    member_side += piece.clumps[i].size;
    for (const std::size_t side : {left, right}) add(side, i, parts[side]);
  }
  for_items(executor, piece.clumps.size() > 2048, 2, [&](std::size_t side, Executor& /*inner*/) {
    connect(piece, cut, origin[side], number, clumps, sides[side]);
  });
  return on_separator;
}

Network expand(const CoarsePiece& piece, const Clumps& clumps, Buffer<std::uint32_t>& vertices) {
  const Network& whole = clumps.network;
  Buffer<std::uint32_t> first_of(piece.clumps.size());
  vertices.clear();
  vertices.reserve(piece.vertices);
  for (std::size_t i = 0; i < piece.clumps.size(); ++i) {
    first_of[i] = vertices.size();
    const auto members = clumps.members_of(piece.clumps[i]);
    vertices.insert(vertices.end(), members.begin(), members.end());
  }
  std::size_t most_arcs = 0;
  for (const std::uint32_t v : vertices) most_arcs += whole.degree(v);
  Network network;
  network.first.resize(vertices.size() + 1);
  network.head.resize(most_arcs);
  if (!whole.points.empty()) network.points.resize(vertices.size());
  std::uint32_t arcs = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    clumps.visit_neighbours(vertices[i], [&](std::uint32_t clump, std::uint32_t rank) {
      network.head[arcs++] = first_of[clump] + rank;
    });
    network.first[i + 1] = arcs;
    if (!whole.points.empty()) network.points[i] = whole.points[vertices[i]];
  }
  network.head.resize(arcs);
  return network;
}

}  // namespace keyportal::stages
