#include "core/src/index/twigs.hpp"

#include <algorithm>

namespace keyportal::index {
namespace {

void check_ranks(std::span<const JunctionRanks> ranks, std::uint64_t vertices,
                 std::uint64_t junctions) {
  std::uint64_t before = 0;
  for (const JunctionRanks& word : ranks) {
    require(word.junctions_before == before, "rank of a junction");
    before += std::popcount(word.is_junction);
  }
  require(before == junctions && ranks.back().is_junction >> vertices % 32 == 0, "junction count");
}

void check_vertex(const TwigVertex& vertex, std::uint64_t entries) {
  // All vertices of a twig share its first centroid.
  require(vertex.centroids() % 2 == 1 &&
              vertex.exit_count() + std::popcount(vertex.centroids()) - 1 <= vertex.stride() &&
              vertex.own_entries() + vertex.stride() <= entries,
          "twig");
}

}  // namespace

Twigs::Twigs(const Section& section, const TwigsHeader& header, std::uint32_t vertices,
             bool directed)
    : ranks_(section[header.ranks]),
      vertices_(section[header.vertices].data()),
      exits_(section[header.exits].data()),
      entries_{section[header.entries].data(),
               section[header.entries].data() + (directed ? header.entries.count / 2 : 0)},
      entry_bytes_(header.entry_bytes),
      code_(header.code),
      vertex_count_(vertices),
      junction_count_(vertices - header.vertices.count),
      directions_(directed ? 2 : 1) {
  require(header.vertices.count <= vertices, "junction count");
  if (header.vertices.count == 0 && empty()) return;
  require(ranks_.size() == vertices / 32 + 1, "junction count");
  require(entry_bytes_ == 2 || entry_bytes_ == 4 || entry_bytes_ == 8, "width");
  if (!section.suspect()) return;
  check_ranks(ranks_, vertices, junction_count_);
  section.check_each(header.exits, [&](const Exits& exits) {
    require(std::max(exits[0], exits[1]) < junction_count_, "exit");
  });
  const std::uint64_t entries = header.entries.count / directions_ / entry_bytes_;
  section.check_each(header.vertices,
                     [&](const TwigVertex& vertex) { check_vertex(vertex, entries); });
}

double Twigs::direct(std::uint32_t u, std::uint32_t v) const {
  return direct(in_twig(rank(u)), in_twig(rank(v)));
}

}  // namespace keyportal::index
